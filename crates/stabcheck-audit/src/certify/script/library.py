"""The parts that reproduction scripts are made of.

A script holds only the constants and functions that its last lines reach. The
constants get their values from the claim, so those below are just their types.
"""

import re
import sys
from collections.abc import Callable
from functools import cache

import mpmath  # type: ignore[import-untyped, unused-ignore]
import sympy as sp  # type: ignore[import-untyped, unused-ignore]

ABOUT: list[str] = []
# d(state)/dt
EQUATIONS: dict[str, str] = {}
DEFINITIONS: dict[str, str] = {}
# The case at which the claim fails.
PARAMETERS: dict[str, str] = {}
# An exact state.
START: list[str] = []
DOMAIN: list[str] = []
# Sums that stay constant; START fixes their values.
TOTALS: list[str] = []
# The conditions under which the claim is made.
CONDITIONS: list[str] = []
REGION: list[str] = []
# The entries of the equilibrium that are printed as formulas.
FORMULA: dict[str, str] = {}
# Which of its states are zero or positive.
PATTERN: list[str] = []
# First guesses at the true equilibria of that pattern.
GUESSES: list[list[str]] = []
# First guesses at other equilibria.
OTHERS: list[list[str]] = []
# Rounded inputs, each with a unit of its last digit.
GIVEN: dict[str, str] = {}
# What the paper prints; "+-" gives a unit of the last digit.
PRINTED: list[str] = []
# What the paper asserts.
ASSERTED: list[str] = []
# The new infections in each infected state.
INFECTED: dict[str, str] = {}
# The original system, and the model's names in terms of its own.
ORIGINAL: dict[str, str] = {}
WHERE: dict[str, str] = {}

Values = dict[sp.Expr, sp.Expr]


@cache
def parse(text: str) -> sp.Expr:
    words = re.findall(r"\b[A-Za-z_]\w*\b(?!\()", text)
    names = {word: sp.Symbol(word, real=True) for word in words if word != "pi"}
    names |= {word: parse(DEFINITIONS[word]) for word in words if word in DEFINITIONS}
    return sp.sympify(text, locals=names, rational=True)


def require(fact: bool, what: str) -> None:
    print("Shown:" if fact else "NOT shown:", what)
    if not fact:
        sys.exit(1)


def values(state: list[sp.Expr]) -> Values:
    at = {parse(f"{x}_eq"): level for x, level in zip(EQUATIONS, state)}
    at |= {parse(x): level for x, level in zip(EQUATIONS, state)}
    return at | {parse(name): parse(text) for name, text in PARAMETERS.items()}


def value(formula: sp.Expr, at: Values) -> sp.Expr:
    """Exact if rational, else to 60 digits. For 0/0, the limit from inside."""
    result = formula.xreplace(at)
    if result.has(sp.nan, sp.zoo):
        step = sp.Dummy(positive=True)
        inside = {parse(x): step for x in EQUATIONS if at.get(parse(x)) == 0}
        result = sp.limit(formula.xreplace(at | inside), step, 0)
    if result.free_symbols or not result.is_finite:
        require(False, f"{formula} has a value")
    return result if result.is_Rational else result.evalf(60, chop=1e-45)


def shown(at: Values) -> str:
    return ", ".join(f"{x} = {at[parse(x)].evalf(8)}" for x in EQUATIONS)


def margin(condition: str) -> tuple[sp.Expr, str]:
    left, relation, right = re.split(r" (<=|>=|<|>|=) ", condition)
    return (parse(left) - parse(right)) * (-1 if "<" in relation else 1), relation


def meets(conditions: list[str], at: Values) -> bool:
    for formula, relation in map(margin, conditions):
        gap = value(formula, at)
        if not ("=" in relation if gap == 0 else relation != "=" and gap > 0):
            return False
    return True


def rates(at: Values) -> list[sp.Expr]:
    return [value(parse(rate), at) for rate in EQUATIONS.values()]


def at_start(point: Values) -> Values:
    at = point | {parse(x): parse(level) for x, level in zip(EQUATIONS, START)}
    print("The state is", shown(at))
    return at


def printed_point() -> Values:
    at = values([parse(FORMULA[x]) for x in EQUATIONS])
    for _ in EQUATIONS:
        at = {name: formula.xreplace(at) for name, formula in at.items()}
    print("The printed formula gives", shown(at))
    return at


def is_at_rest(at: Values) -> bool:
    print("There the rates are", [rate.evalf(8) for rate in rates(at)])
    return not any(rates(at))


def conservation() -> list[sp.Expr]:
    """Formulas that are 0 where each total has its value."""
    excesses = []
    for total in (parse(text).xreplace(values([])) for text in TOTALS):
        change = sp.Add(
            *(total.diff(parse(x)) * parse(f) for x, f in EQUATIONS.items())
        )
        require(sp.simplify(change.xreplace(values([]))) == 0, f"{total} is constant")
        excesses += [total - total.xreplace(values([parse(x) for x in START]))]
    return excesses


def on_face(zeros: list[sp.Expr]) -> list[sp.Expr]:
    """The equations for an equilibrium at which these states are 0."""
    step = sp.Dummy(positive=True)
    near = values([]) | dict.fromkeys(zeros, step)
    system = [parse(rate) for rate in EQUATIONS.values()]
    system += conservation()  # with totals
    return [
        sp.factor_terms(sp.together(f.xreplace(near))).subs(step, 0) for f in system
    ]


def equilibrium_near(guess: list[str]) -> Values:
    first = {parse(x): parse(level) for x, level in zip(EQUATIONS, guess)}
    free = {x: level for x, level in first.items() if level != 0}
    system = [f for f in on_face([x for x in first if x not in free]) if f != 0]
    if any(rates(values(list(first.values())))):
        found = sp.nsolve(system, list(free), list(free.values()), prec=90)
        first |= dict(zip(free, found))
    at = values(list(first.values()))
    require(not any(rates(at)), f"the model has an equilibrium at {shown(at)}")
    require(meets(DOMAIN, at), "it lies in the domain")
    return at


def all_equilibria() -> list[Values]:
    """Those of the pattern. Elimination gives each state's possible levels exactly."""
    states, found = [parse(x) for x in EQUATIONS], []
    absent = [x for x in states if f"{x} = 0" in PATTERN]
    optional = [x for x in states if x not in absent and f"{x} > 0" not in PATTERN]
    for more in sp.subsets(optional):
        free = [x for x in states if x not in [*absent, *more]]
        parts = [sp.fraction(sp.cancel(f)) for f in on_face([*absent, *more])]
        inverse = sp.Dummy()
        system = [top for top, _ in parts] + [inverse * sp.prod(free) - 1]
        levels = {x: [sp.S.Zero] for x in states}
        for x in free:
            order = [inverse, *(other for other in free if other != x), x]
            basis = sp.groebner(system, *order, order="grevlex")
            last = 1 if basis == [1] else basis.fglm("lex")[-1]
            roots = sp.Poly(last, x).sqf_part().real_roots()
            levels[x] = [root if root.is_Rational else root.n(90) for root in roots]
        for at in map(values, sp.cartes(*levels.values())):
            if meets(DOMAIN + PATTERN, at) and not any(value(f, at) for f, _ in parts):
                print("An equilibrium lies at", shown(at))
                found.append(at)
    print("Equilibria of this pattern in the domain:", len(found))
    return found


def fails(claim: Callable[[Values], bool], points: list[Values]) -> bool:
    met = [at for at in points if meets(CONDITIONS, at)]
    require(bool(met), "this case meets the conditions, if there are any")
    return not any(map(claim, met))


def fails_either_way(claim: Callable[[Values], bool], points: list[Values]) -> bool:
    """The claim is said to be true just where the conditions hold."""
    if any(meets(CONDITIONS, at) for at in points):
        return fails(claim, points)
    print("The conditions fail here, so the assertion should be false.")
    return all(map(claim, points))


def agrees(printed: str, truth: sp.Expr, at: Values) -> bool:
    """A formula must be equal; a number within a unit of its last digit, or 0.1 %."""
    text, _, unit = printed.partition(" +- ")
    claimed = value(parse(text), at)
    gap, size = abs(sp.N(claimed - truth, 60)), max(abs(claimed), abs(truth))
    return bool(gap <= (max(parse(unit), size / 1000) if unit else size / 10**18))


def matches(labels: list[str], truths: list[sp.Expr], at: Values) -> bool:
    entries = [entry for entry in zip(labels, PRINTED, truths) if entry[1] != "?"]
    wrong = [entry for entry in entries if not agrees(entry[1], entry[2], at)]
    for label, printed, truth in wrong:
        claimed = value(parse(printed.partition(" +- ")[0]), at)
        print(f"{label} is {truth.evalf(12)}; the paper has {claimed.evalf(12)}")
    return not wrong


def slopes(formulas: list[str], states: list[str], at: Values) -> sp.Matrix:
    rows = [[parse(formula).diff(parse(x)) for x in states] for formula in formulas]
    return sp.Matrix([[value(entry, at) for entry in row] for row in rows])


def jacobian(at: Values) -> sp.Matrix:
    return slopes(list(EQUATIONS.values()), list(EQUATIONS), at)


def eigenvalues(matrix: sp.Matrix) -> list[sp.Expr]:
    with mpmath.workdps(120):
        found = mpmath.eig(mpmath.matrix(matrix.evalf(120).tolist()))[0]
        found = sorted((sp.N(mpmath.chop(root, 1e-28), 60) for root in found), key=abs)
    print("The eigenvalues are", [root.evalf(8) for root in found])
    return found


def is_stable(at: Values) -> bool | None:
    """None if the linearisation does not tell."""
    roots = eigenvalues(jacobian(at))
    roots = roots[len(conservation()) :]  # with totals
    rightmost = max(sp.re(root) for root in roots)
    return None if rightmost == 0 else bool(rightmost < 0)


def has_type(at: Values) -> bool:
    roots, claimed = eigenvalues(jacobian(at)), ASSERTED[0]
    roots = roots[len(conservation()) :]  # with totals
    signs = {int(sp.sign(sp.re(root))) for root in roots}
    nearest = min(abs(sp.re(root)) for root in roots) * (1 + sp.S(10) ** -20)
    node = any(root.is_real and abs(root) <= nearest for root in roots)
    focus = not all(root.is_real for root in roots)
    types = {"stable": 1 not in signs, "unstable": signs != {-1}}
    types["saddle"] = signs not in ({1}, {-1})
    for side, other in [("stable", 1), ("unstable", -1)]:
        types[f"{side} node"] = other not in signs and node
        types[f"{side} focus"] = other not in signs and focus
    if 0 in signs and 1 not in signs and types[claimed]:
        require(False, "the linearisation decides")
    print(f"It is said to be {claimed}:", types[claimed])
    return types[claimed]


def has_entries(at: Values) -> bool:
    errors = {x: value(parse(text) - parse(x), at) for x, text in FORMULA.items()}
    print("The printed entries are off by", {x: e.evalf(8) for x, e in errors.items()})
    return not any(errors.values())


def has_coordinates(at: Values) -> bool:
    return matches(list(EQUATIONS), [value(parse(x), at) for x in EQUATIONS], at)


def has_jacobian(at: Values) -> bool:
    numbers = range(1, len(EQUATIONS) + 1)
    labels = [f"Entry ({row},{column})" for row in numbers for column in numbers]
    return matches(labels, list(jacobian(at)), at)


def has_eigenvalues(at: Values) -> bool:
    def fits(printed: str, root: sp.Expr) -> bool:
        parts = root.as_real_imag() if "; " in printed else [root]
        return all(agrees(a, b, at) for a, b in zip(printed.split("; "), parts))

    def pair_off(printed: list[str], roots: list[sp.Expr]) -> bool:
        return not printed or any(
            fits(printed[0], root) and pair_off(printed[1:], roots[:k] + roots[k + 1 :])
            for k, root in enumerate(roots)
        )

    for text in PRINTED:
        print("The paper has", text if ";" in text else value(parse(text), at).evalf(8))
    return pair_off(PRINTED, eigenvalues(jacobian(at)))


def has_characteristic(at: Values) -> bool:
    """The printed coefficients are those of the polynomial, or of a factor of it."""
    labels = [f"a{k + 1}" for k in range(len(PRINTED))]
    for roots in sp.subsets(eigenvalues(jacobian(at)), len(PRINTED)):
        factor = sp.Poly(sp.prod(parse("z") - root for root in roots), parse("z"))
        found = [term.evalf(60, chop=1e-25) for term in factor.all_coeffs()[1:]]
        if all(term.is_real for term in found):
            print("For the roots", [root.evalf(8) for root in roots])
            if matches(labels, found, at):
                return True
    return False


def has_value(at: Values) -> bool:
    return matches(["The value"], [value(parse(ASSERTED[0]), at)], at)


def meets_asserted(at: Values) -> bool:
    for condition in ASSERTED:
        gap = value(margin(condition)[0], at).evalf(8)
        print(f"{condition}: {meets([condition], at)}, with the margin {gap}")
    return meets(ASSERTED, at)


def span(formula: sp.Expr, at: Values) -> tuple[sp.Expr, sp.Expr]:
    """Bounds on a formula, as each rounded input moves by a unit of its last digit."""
    for name, text in GIVEN.items():
        middle, unit = map(parse, text.split(" +- "))
        at = at | {parse(name): sp.AccumBounds(middle - unit, middle + unit)}
    result = formula.xreplace(at)
    is_range = isinstance(result, sp.AccumBounds)
    return (result.min, result.max) if is_range else (result, result)


def may_have_value(at: Values) -> bool:
    claimed = parse(PRINTED[0].partition(" +- ")[0])
    low, high = span(parse(ASSERTED[0]) - claimed, at)
    print(f"The value less the printed one lies from {low.n(8)} to {high.n(8)}")
    nearest = min(max(sp.S.Zero, low), high)
    if " +- " in PRINTED[0]:
        return agrees(PRINTED[0], claimed + nearest, at)
    return bool(nearest == 0)


def may_meet_asserted(at: Values) -> bool:
    for condition in ASSERTED:
        formula, relation = margin(condition)
        low, high = span(formula, at)
        print(f"{condition}: the margin lies from {low.n(8)} to {high.n(8)}")
        if (high < 0 if "=" in relation else high <= 0) or (
            relation == "=" and low > 0
        ):
            return False
    return True


def has_r0(at: Values) -> bool:
    gains = slopes(list(INFECTED.values()), list(INFECTED), at)
    transfers = gains - slopes([EQUATIONS[x] for x in INFECTED], list(INFECTED), at)
    return matches(["R0"], [abs(eigenvalues(gains * transfers.inv())[-1])], at)


def is_lyapunov(at: Values) -> bool:
    require(meets(DOMAIN + REGION, at), "the state lies in the domain and the region")
    function, states = parse(ASSERTED[0]), [parse(x) for x in EQUATIONS]
    slope = sum(value(function.diff(x), at) * f for x, f in zip(states, rates(at)))
    level, point = value(function, at), {x: at[parse(f"{x}_eq")] for x in states}
    print(f"The function is {level.evalf(8)}, and changes at the rate {sp.N(slope, 8)}")
    is_away = any(at[x] != point[x] for x in states)
    return bool(slope <= 0 and (level > 0 or not is_away))


def stays_inside(at: Values) -> bool:
    for limit in DOMAIN:
        wall = margin(limit)[0]
        inward = sum(wall.diff(parse(x)) * f for x, f in zip(EQUATIONS, rates(at)))
        if value(wall, at) == 0 and inward < 0:
            print(f"The solution leaves {limit} at the rate {sp.N(-inward, 8)}")
            return False
    return True


def attracts_all(at: Values) -> bool:
    """Starts that tend to an unstable point fill no region, however small."""
    if is_stable(at) is False:
        if REGION:
            require(meets(DOMAIN + REGION, at_start(at)), "the region is not empty")
        return False
    for other in map(equilibrium_near, OTHERS):
        there = at | {parse(x): other[parse(x)] for x in EQUATIONS}
        if shown(other) != shown(at) and meets(REGION, there):
            is_interior = all(value(margin(limit)[0], there) for limit in DOMAIN)
            if is_interior or is_stable(other):
                print("That other equilibrium keeps some interior starts.")
                return False
    return True


def may_attract(at: Values) -> bool:
    """Almost no start tends to an unstable point, and none to one not at rest."""
    return is_at_rest(at) and is_stable(at) is not False


def may_attract_start(at: Values) -> bool:
    """A state that is present, and grows near the point, cannot tend to 0 there."""
    if not is_at_rest(at):
        return False
    for (x, rate), level in zip(EQUATIONS.items(), START):
        growth = sp.cancel(parse(rate).xreplace(values([])) / parse(x))
        is_factor = not growth.subs(parse(x), 0).has(sp.zoo)
        if at[parse(x)] == 0 != parse(level) and is_factor and value(growth, at) > 0:
            print(f"{x} starts at {level}, and grows at the rate {value(growth, at)}")
            return False
    return True


def is_rescaling() -> bool:
    """By the chain rule; ASSERTED is new time over old."""
    old = values([]) | {parse(x): parse(level) for x, level in zip(ORIGINAL, START)}
    new = old | {parse(name): value(parse(text), old) for name, text in WHERE.items()}
    require(meets(CONDITIONS, new), "this case meets the conditions, if there are any")
    same = True
    for x, printed in zip(EQUATIONS, rates(new)):
        state = parse(WHERE.get(x, x))
        rate = sum(state.diff(parse(y)) * parse(f) for y, f in ORIGINAL.items())
        rate = value(rate / parse(ASSERTED[0]), old)
        print(f"The rate of {x} is {rate.evalf(12)}; the paper has {printed.evalf(12)}")
        same = same and value(rate - printed, {}) == 0
    return same
