//! XPPAUT files. Expected rates are worked out from the files' own formulas.

use crate::{check_not_imported, check_noted, check_start, expr, import};

pub const NEURON: &str = "# A neuron
\" a comment for the menu {gl=3}
dV/dt = (I + GL*(vl-v) - ica)/c
W' = lam(v)*(winf(V) \\
     - w)   # continued
ica = gca*winf(v)*(v-VCa)
winf(v) = .5*(1+tanh((v-v1)/v2))
lam(x) = phi*cosh((x - v1)/(2*v2))
unused(x) = heav(x)
aux Ica=ica
aux P.E=v**2
param I=0, gl=2 vl = -60,gca=4
p v1=-1, v2=15, vca=120, half=.05
number c=2e1
!phi=2*half
v(0)=-1
init w=0.25
set fast {I=10, total=5, W=0}
@ total=150, meth=cvode
done
this is not read
";

#[test]
fn functions_fixed_quantities_and_any_case() {
    let reading = import("neuron.ode", NEURON);
    check_start(
        &reading,
        &[("V", -1.0, (2.0 * -59.0 + 2.0 * 121.0) / 20.0), ("W", 0.25, 0.1 * 0.25)],
    );
    let model = reading.model.unwrap();
    assert_eq!(model.states[0].domain.to_string(), "real");
    assert_eq!(model.states[1].domain.to_string(), "[0, inf)");
    assert_eq!(reading.definitions["P_E"], expr("V^2"));
    assert_eq!(reading.scenarios["fast"].parameters["I"], expr("10"));
    assert_eq!(reading.scenarios["fast"].initial, Some(vec![expr("-1"), expr("0")]));
}

#[test]
fn arrays_are_written_out_and_states_start_at_zero() {
    let text = "u0=8\nu[1..2]'=u[j-1]-[j]*u[j]\n%[1..2]\nv[j]'=-u[j]^2\n%\ninit u1=3";
    check_start(
        &import("a.ode", text),
        &[("u1", 3.0, 5.0), ("u2", 0.0, 3.0), ("v1", 0.0, -9.0), ("v2", 0.0, 0.0)],
    );
}

#[test]
fn arguments_hide_other_names_and_time_can_start_late() {
    let text = "par a=2, max=3\nf(a,t)=a-t\ng(x)=f(x,a)*max\nx'=g(10)+log10(100)+T\n@ t0=5";
    check_start(&import("no-extension", text), &[("x", 0.0, 31.0)]);
}

#[test]
fn the_inexpressible_is_refused_by_name() {
    for (line, message) in [
        ("global 1 x-1 {x=0}", "event"),
        ("y'=delay(x,2)", "delay"),
        ("wiener w", "noise"),
        ("y'=ran(1)", "noise"),
        ("markov z 2", "markov"),
        ("0=x+y", "algebraic"),
        ("y'=heav(t-1)", "`heav`"),
        ("y'=if(x>1)then(1)else(0)", "`if`"),
        ("y'=(x>1)", "comparison"),
        ("y(t)=y+1", "in terms of itself"),
        ("y(t+1)=y", "difference equation"),
        ("@ meth=discrete", "difference equation"),
        ("y(t)=int{exp(-t)#y}", "integral"),
        ("table f f.tab", "table"),
        ("#include more.ode", "#include"),
        ("f(u)=f(u)\ny'=f(y)", "recursive"),
        ("a=b\nb=a", "circular"),
        ("y'=2x", "expected an operator"),
        ("X'=1", "duplicate"),
    ] {
        check_not_imported("a.ode", &format!("x'=-x\n{line}"), message);
    }
}

#[test]
fn what_is_left_out_is_named() {
    let text = "par a=2\nx'=a-x\nset one {aa=2, total=9}\naux s=heav(x)\nf(t)=t+1";
    check_noted(
        "a.ode",
        text,
        &["`aa` in a set", "`a`?", "output `s` is left out", "function `f`"],
    );
    check_start(&import("a.ode", text), &[("x", 0.0, 2.0)]);
}
