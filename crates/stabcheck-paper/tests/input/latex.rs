//! LaTeX systems against the same equations in strict syntax.

use crate::{check_not_imported, check_start, import};

#[track_caller]
pub fn check(latex: &str, expected: &[&str]) {
    let model = import("system.tex", latex).model.unwrap();
    let equations = model.state_names().into_iter().zip(&model.equations);
    assert_eq!(
        equations.map(|(state, rate)| format!("{state}' = {rate}")).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn the_systems_of_the_audited_papers() {
    check(
        r"$$\begin{aligned} \frac{dS}{dT} &= rS \left(1 - \frac{S+I}{K}\right) - a_1SI - b_1SX, \\
        \frac{dI}{dT} &= a_1SI - d_1I - f_1IX - m_1IY, \\
        \frac{dX}{dT} &= c_1SX + g_1IX - e_1XY - \delta_1X, \\
        \frac{dY}{dT} &= e_1XY - (\delta_1 + \alpha_1)Y + n_1IY, \end{aligned} \tag{2.1}$$",
        &[
            "S' = r*S*(1 - (S + I)/K) - a1*S*I - b1*S*X",
            "I' = a1*S*I - d1*I - f1*I*X - m1*I*Y",
            "X' = c1*S*X + g1*I*X - e1*X*Y - delta1*X",
            "Y' = e1*X*Y - (delta1 + alpha1)*Y + n1*I*Y",
        ],
    );
    check(
        r"$$\begin{aligned} \frac{ds}{dt} &= s(1 - s - i) - asi - bsx, \\
        \frac{di}{dt} &= asi - di - fxi - miy, \\
        \frac{dx}{dt} &= csx + gix - exy - \delta x, \\
        \frac{dy}{dt} &= exy - \alpha y + niy, \end{aligned} \tag{2.2}$$",
        &[
            "s' = s*(1 - s - i) - a*s*i - b*s*x",
            "i' = a*s*i - d*i - f*x*i - m*i*y",
            "x' = c*s*x + g*i*x - e*x*y - delta*x",
            "y' = e*x*y - alpha*y + n*i*y",
        ],
    );
    check(
        r"$$\frac{dx}{dt} = rx \left( 1 - \frac{x+y}{k} \right) - \alpha xy - \frac{axz}{1+ahx} \tag{8}$$
$$\frac{dy}{dt} = \alpha xy - m_1 yz - \mu y \tag{9}$$
$$\frac{dz}{dt} = m_2 yz - \delta z + \frac{\gamma axz}{1+ahx} \tag{10}$$",
        &[
            "x' = r*x*(1 - (x + y)/k) - alpha*x*y - a*x*z/(1 + a*h*x)",
            "y' = alpha*x*y - m1*y*z - mu*y",
            "z' = m2*y*z - delta*z + gamma*a*x*z/(1 + a*h*x)",
        ],
    );
    check(
        r"$$\begin{cases} \frac{dS}{dt} = rS\left(1 - \frac{S}{K}\right) - \beta SI, \\
        \frac{dI}{dt} = rI\left(1 - \frac{2S + I}{K}\right) + \beta SI - \frac{aIP}{b + I} - cI, \\
        \frac{dP}{dt} = \mu \frac{aIP}{b + I} - dP, \end{cases} \quad (2.1)$$",
        &[
            "S' = r*S*(1 - S/K) - beta*S*I",
            "I' = r*I*(1 - (2*S + I)/K) + beta*S*I - a*I*P/(b + I) - c*I",
            "P' = mu*a*I*P/(b + I) - d*P",
        ],
    );
    check(
        r"$$\begin{cases} \frac{dx}{dT} = x(1 - x^2) - mxy, \\
        \frac{dy}{dT} = y(1 - 2x - y) + mxy - \frac{Ayz}{B + y} - Cy, \\
        \frac{dz}{dT} = \mu\left(\frac{Ayz}{B + y}\right) - Dz, \end{cases} \quad (2.2)$$",
        &[
            "x' = x*(1 - x^2) - m*x*y",
            "y' = y*(1 - 2*x - y) + m*x*y - A*y*z/(B + y) - C*y",
            "z' = mu*A*y*z/(B + y) - D*z",
        ],
    );
    check(
        r"$$\begin{aligned} \frac{dS}{dt} &= rS\left(1 - \frac{S+I}{K}\right) - (\beta I + C)S + \gamma I - \frac{P_1SY}{1 + \left(\frac{I}{S}\right)^2 + \left(\frac{S}{I}\right)^2} \\
        \frac{dI}{dt} &= (\beta I + C)S - d_1I - \gamma I - \frac{P_2IY}{1 + \left(\frac{I}{S}\right)^2 + \left(\frac{S}{I}\right)^2} \\
        \frac{dY}{dt} &= -d_2Y + \frac{e_1P_1SY + e_2P_2IY}{1 + \left(\frac{I}{S}\right)^2 + \left(\frac{S}{I}\right)^2} \end{aligned} \quad (1)$$",
        &[
            "S' = r*S*(1 - (S + I)/K) - (beta*I + C)*S + gamma*I - P1*S*Y/(1 + (I/S)^2 + (S/I)^2)",
            "I' = (beta*I + C)*S - d1*I - gamma*I - P2*I*Y/(1 + (I/S)^2 + (S/I)^2)",
            "Y' = -d2*Y + (e1*P1*S*Y + e2*P2*I*Y)/(1 + (I/S)^2 + (S/I)^2)",
        ],
    );
}

#[test]
fn every_notation_for_a_derivative() {
    let heads = [
        r"\dot{x}_1",
        r"\dot x_1",
        r"\dot{x_{1}}(t)",
        "x_1'(t)",
        r"x_1^{\prime}",
        "dx_1/dt",
        r"\dv{x_1}{t}",
        "ẋ₁",
        r"\dfrac{\mathrm{d}x_1(t)}{\mathrm{d}t}",
        r"\frac{d}{dt}x_1",
        r"\displaystyle{\frac{dx_1}{dt}}",
        r"{dx_1 \over dt}",
        r"\odv{x_1}{t}",
        r"\diff{x_1}{t}",
        r"\frac{\diff x_1}{\diff t}",
        r"\frac{{dx_1}}{{d\tau}}",
    ];
    for head in heads {
        check(&format!("{head} = -kx_1"), &["x1' = -k*x1"]);
    }
}

#[test]
fn a_document_with_prose_layout_and_continued_lines() {
    let document = r"\documentclass{article} \begin{document}
Hosts $S_h$ die at the rate $\mu$, which is 50\% of the old one. % x' = 1
\begin{equation}\label{eq:model} \left\{ \begin{array}{rcl}
  \dot{S}_h &=& \Lambda - \beta(t) S_h(t) f(I) \nonumber \\[2mm]
            & & \quad {} - \mu S_h \equiv F_1(S_h, I), \\
  \dot{I} &=& e^{-\mu t}
     S_h - \frac{I}{N}.
\end{array} \right. \end{equation}
where $N = S_h + I$, $f(I) = \frac{I}{1 + I}$ and $\beta(t) = b\cos(2\pi t)$.
\end{document}";
    check(
        document,
        &[
            "S_h' = Lambda - b*cos(2*pi*t)*S_h*I/(1 + I) - mu*S_h",
            "I' = exp(-mu*t)*S_h - I/(S_h + I)",
        ],
    );
}

#[test]
fn values_go_in_the_default_scenario() {
    let reading = import(
        "a.tex",
        r"\[ x' = ax - y, \quad y' = x \] with $a = 0.5$, $x(0) = 4$ and $y(0) = -1$.",
    );
    check_start(&reading, &[("x", 4.0, 3.0), ("y", -1.0, 4.0)]);
}

#[test]
fn the_inexpressible_is_refused_by_name() {
    for (latex, message) in [
        (r"x' = rx(t - \tau)", "delay"),
        (r"dx = ax\,dt + \sigma x\,dW", "noise"),
        (r"x' = ax + \sigma \frac{dW}{dt}", "noise"),
        (r"\frac{\partial u}{\partial t} = u", "partial"),
        (r"\ddot{x} = -x", "higher"),
        (r"\frac{d^2x}{dt^2} = -x", "higher"),
        (r"x' = y \\ 0 = x + y - 1", "algebraic"),
        (r"x' = y \\ y' = 2\frac{dx}{dt}", "right-hand side"),
        (r"\[ x' = a \begin{cases} 1 & x > 0 \\ 0 \end{cases} \]", "piecewise"),
        (r"x' = \int_0^t x ds", "integral"),
        (r"x' = xg(x)", "as a function"),
        (r"x' = x/ab", "ambiguous"),
        (r"x' = x \\ x' = 2x", "second equation"),
        (r"x' = x \\ y", "neither an equation"),
        ("Just words.", "neither an equation"),
        ("Just $words$.", "no differential equation"),
    ] {
        check_not_imported("a.tex", latex, message);
    }
}
