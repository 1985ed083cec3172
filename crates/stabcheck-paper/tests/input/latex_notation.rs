//! LaTeX that is easily misread: it gives the right formula, a note, or a refusal.

use crate::latex::check;
use crate::{check_not_imported, check_noted, import};

#[test]
fn a_subscript_ends_its_name() {
    check(r"\dot S = -\beta_1SI - β₂S - beta_3S", &["S' = -beta1*S*I - beta2*S - beta3*S"]);
    check(r"\dot S_h = -\beta_hS_hI_v", &["S_h' = -beta_h*S_h*I_v"]);
    check(
        r"\frac{d[C]}{dt} = k_+ - (k_{-1}+k_2)[C] - k_{-}C",
        &["C' = k_plus - (k_m1 + k2)*C - k_minus*C"],
    );
}

#[test]
fn plain_text_with_stars_keeps_its_words() {
    check("dS/dt = mu*N - rate*S + Vmax*e^(-k_on*t)", &["S' = mu*N - rate*S + Vmax*exp(-k_on*t)"]);
    check_noted("a.txt", "x' = a*x - bxy", &["`bxy` was read as one name"]);
    check("x' = rexp(1 - x)", &["x' = r*exp(1 - x)"]);
}

#[test]
fn a_factor_before_the_derivative_divides() {
    check(r"C_m\dot V = I - gV", &["V' = (I - g*V)/C_m"]);
    check(r"(1 + a)\frac{dx}{dt} = {x \over b + x}", &["x' = x/(b + x)/(1 + a)"]);
    check("tau*dx/dt = -a*x", &["x' = -a*x/tau"]);
}

#[test]
fn decorations_are_skipped() {
    check(
        r"\begin{align} \dot x &= rx && \text{(prey)} \\ \dot y &= x - y && \text{hunter} \end{align}",
        &["x' = r*x", "y' = x - y"],
    );
    check(
        r"\dot x = \underbrace{rx}_{\text{new young}} \overbrace{- mx}^\text{loss}",
        &["x' = r*x - m*x"],
    );
    check(
        r"\dot x = a \textcolor{red}{- bx} {\color{blue} - c + x} + \frac{1}{\color{red} 1 + x}",
        &["x' = a - b*x - c + x + 1/(1 + x)"],
    );
    check(r"\dot x =& \text{inflow}", &["x' = inflow"]);
}

#[test]
fn functions_are_written_out_at_each_call() {
    check(
        r"\dot x = g(y)(1 - x) \\ \dot y = f(x + 1) \\ g(u) = 2 + f(u) \\ f(u) = u^2",
        &["x' = (2 + y^2)*(1 - x)", "y' = (x + 1)^2"],
    );
    check(r"\dot \eta(t) = -\eta(t)", &["eta' = -eta"]);
}

#[test]
fn pi_is_a_parameter_outside_a_wave() {
    let parameters = |latex| import("a.tex", latex).model.unwrap().parameter_names().join(" ");
    assert_eq!(parameters(r"\dot S = \pi - S"), "pi");
    assert_eq!(parameters(r"\dot S = a\sin(2\pi t)"), "a");
    check_noted("a.tex", r"\dot S = \pi - S", &["read as a parameter"]);
}

#[test]
fn doubtful_readings_get_a_note() {
    for (latex, note) in [
        (r"\dot x = \mu_max", "only the first letter of `_max`"),
        (r"\dot x = H(x - 1)", "not as a step function"),
        (r"\dot x = -x_\tau", "not as a delayed state"),
        (r"\[ \dot x = ax - b \] Suppose $a = b$.", "`a = b` in the running text"),
        (
            r"\[ \dot x = \alpha \] Try $\alpha = 1$, then $\alpha = 2$.",
            r"`\alpha = 2` is not part",
        ),
    ] {
        check_noted("a.tex", latex, &[note]);
    }
    for value in ["1,2,3", "1, 2, 3", r"5\%", r"0.1\,\mathrm{day}^{-1}"] {
        let latex = format!(r"\[ \dot x = ax \] Take $a = {value}$.");
        check(&latex, &["x' = a*x"]);
        check_noted("a.tex", &latex, &["is left out"]);
        assert!(import("a.tex", &latex).scenarios.is_empty());
    }
}

#[test]
fn what_would_be_misread_is_refused() {
    for (latex, message) in [
        (r"\dot x = x_{t-\tau}", "delay"),
        (r"\dot x = x^2_1", "subscript"),
        (r"\dot x = \mathrm{sign}(x - a)", "unknown function `sign`"),
        (r"\dot x = \Theta(t - 5)", "event"),
        (r"\dot x = \beta^{(1)} x", "label"),
        (r"\dot x = k^-x", "label"),
        (r"\dot x = \mathcal{R}_0 x(t) - R_0", "both be named `R0`"),
        (r"\dot R = \mathcal{R}", "both be named `R`"),
        (r"\dot \phi = -\varphi", "read as the state `phi`"),
        (r"\dot x = k_{-1} - k_{m1}", "both be named `k_m1`"),
        (r"\dot x = -x \\ x(nT^+) = x(nT) + p", "event"),
        (r"\dot x = -x \\ \Delta x = p", "event"),
        (r"\dot x = {dy \over dt}", "right-hand side"),
        (r"x + a\dot{x} = 1", "does not stand alone"),
        (r"\ddt{x} = ax", r"TeX command `\ddt`"),
        (r"\dot x = f(x, x) \\ f(u) = u", "takes 1 arguments"),
        (r"\dot x = f(x) \\ f(u) = f(u + 1)", "calls itself"),
    ] {
        check_not_imported("a.tex", latex, message);
    }
}
