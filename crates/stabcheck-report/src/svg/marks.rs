//! How each role is drawn. Roles differ in shape, dash or texture as well as in colour.

use stabcheck_audit::plot::Role;

/// The number of colours in `plots.css`.
const COLOURS: usize = 6;

/// Outlines around the origin, as relative path commands.
const OUTLINES: [&str; 7] = [
    CIRCLE,
    "m-3.4 -3.4h6.8v6.8h-6.8z",
    "m0 -4.8l4.4 7.8h-8.8z",
    "m0 -5l5 5l-5 5l-5 -5z",
    "m0 4.8l4.4 -7.8h-8.8z",
    "m-4.8 0l7.8 4.4v-8.8z",
    "m4.8 0l-7.8 4.4v-8.8z",
];
const CIRCLE: &str = "m-3.8 0a3.8 3.8 0 1 0 7.6 0a3.8 3.8 0 1 0 -7.6 0";
const STAR: &str =
    "m0 -8l2.1 5.2l5.5 .3l-4.2 3.6l1.3 5.4l-4.7 -3l-4.7 3l1.3 -5.4l-4.2 -3.6l5.5 -.3z";
const CROSS: &str = "m-5.5 -5.5l11 11m0 -11l-11 11";

pub fn class(role: Role) -> String {
    match role {
        Role::Computed(series) => format!("computed series-{}", series % COLOURS),
        Role::Claimed(series) => format!("claimed series-{}", series % COLOURS),
        Role::Stable => "stable".into(),
        Role::Unstable => "unstable".into(),
        Role::Hypothesis => "hypothesis".into(),
        Role::Highlight => "highlight".into(),
        Role::Guide => "guide".into(),
    }
}

pub fn path(kind: &str, role: Role, commands: &str) -> String {
    if commands.is_empty() {
        return String::new();
    }
    format!("<path class=\"{kind} {}\" d=\"{commands}\"/>", class(role))
}

/// Points in their own right. A printed one is a cross, which shows on top of a computed one.
pub fn points(role: Role, places: &[[f64; 2]]) -> String {
    match role {
        Role::Claimed(_) => outlines("cross", role, CROSS, places),
        _ => markers(role, places),
    }
}

/// The marks along a line that tell its series from the others.
pub fn markers(role: Role, places: &[[f64; 2]]) -> String {
    let outline = match role {
        Role::Computed(series) | Role::Claimed(series) => OUTLINES[series % OUTLINES.len()],
        Role::Highlight => STAR,
        Role::Hypothesis | Role::Guide => OUTLINES[3],
        Role::Stable | Role::Unstable => CIRCLE,
    };
    outlines("point", role, outline, places)
}

fn outlines(kind: &str, role: Role, outline: &str, places: &[[f64; 2]]) -> String {
    let commands: String = places.iter().map(|[x, y]| format!("M{x:.1} {y:.1}{outline}")).collect();
    path(kind, role, &commands)
}
