//! Large input loads up to the stated limits, and is refused by name past them.

use crate::{BASE, check_not_imported, check_refused, load};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|index| line(index) + "\n").collect()
}

fn chain(states: usize) -> String {
    let equations = lines(states, |n| format!("x{n} = 'x{} - x{n}'", n % states + 1));
    format!("format = 1\npaper.title = 'T'\n[model.equations]\n{equations}")
}

#[test]
fn states() {
    assert_eq!(load(&chain(500)).readings[0].model.as_ref().unwrap().states.len(), 500);
    check_refused(&chain(501), &["the limit is 500"]);
}

#[test]
fn file_size() {
    check_refused(&format!("{BASE}#{}", "-".repeat(4 << 20)), &["limit of 4 MB"]);
}

#[test]
fn definitions_that_double_are_stopped_before_they_are_written_out() {
    let doubling = |count| {
        format!(
            "{BASE}[define]\nd0 = 'r'\n{}",
            lines(count, |n| format!("d{n} = 'd{0} + d{0}'", n - 1))
        )
    };
    assert_eq!(load(&doubling(15)).readings[0].expanded().definitions["d15"].size(), (1 << 16) - 1);
    check_refused(&doubling(200), &["limit of 1000000 terms"]);
}

#[test]
fn long_chains_of_definitions_and_bases_need_no_stack() {
    let aliases = lines(20_000, |n| format!("d{n} = 'd{}'", n + 1));
    let bases = lines(5_000, |n| format!("s{n}.base = 's{}'", n + 1));
    let paper = load(&format!(
        "{BASE}[define]\n{aliases}d20001 = 'r'\n[scenarios]\n{bases}s5001.base = 'one'"
    ));
    assert_eq!(paper.readings[0].scenarios["s1"], paper.readings[0].scenarios["one"]);
    let nested = lines(2_000, |n| format!("d{n} = 'd{} + 1'", n + 1));
    check_refused(&format!("{BASE}[define]\n{nested}d2001 = 'r'"), &["500 levels"]);
}

#[test]
fn deep_nesting_is_refused_in_every_format() {
    let nested = |open: &str, close: &str| open.repeat(50_000) + &close.repeat(50_000);
    check_refused(&format!("a = {}", nested("[", "]")), &["invalid TOML"]);
    check_refused(&format!("{{\"a\": {}}}", nested("[", "]")), &["nesting"]);
    check_not_imported("a.xml", &nested("<a>", "</a>"), "nests more than");
    check_not_imported("a.ode", &format!("x'={}", nested("(", ")")), "nests more than");
    check_not_imported("a.tex", &format!("x' = {}", nested("{", "}")), "nests more than");
}

#[test]
fn functions_and_arrays_that_explode_are_refused() {
    let doubling = lines(100, |n| format!("f{n}(u)=f{0}(u)+f{0}(u+1)", n - 1));
    check_not_imported("a.ode", &format!("f0(u)=u\n{doubling}x'=f100(x)"), "passes the limit");
    check_not_imported("a.ode", "x[1..2000000000]'=1", "passes the limit");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let unknown = lines(5_000, |n| format!("d{n} = 'q{n}'"));
    check_refused(&format!("{BASE}[define]\n{unknown}"), &["only the first 200"]);
}
