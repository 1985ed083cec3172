//! The batched screen against known thresholds, and against the careful methods.

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_dynamics::screen::Screened;
use stabcheck_formula::{Bounds, Condition, Expr};

use crate::{RASHEED, model, pattern};

#[test]
fn a_closed_form_is_stable_between_its_thresholds() {
    let system = model("x' = x*(1 - x/K) - x*y/(1 + x); y' = y*(x/(1 + x) - 0.5); K = 1").system;
    let point: [Expr; 2] = ["1", "2 - 2/K"].map(|text| text.parse().unwrap());
    let condition: Condition = "y < 1.6".parse().unwrap();
    let cases: Vec<f64> = (0..150).map(|step| 0.025 + 0.05 * f64::from(step)).collect();
    let mut results = vec![Screened::default(); cases.len()];
    system.screen_point(&point, &condition.links).unwrap().run(&cases, &mut results);
    for (capacity, result) in cases.iter().zip(results) {
        assert_eq!(result.some_stable, (1.0..3.0).contains(capacity), "{capacity}");
        assert_eq!(result.some_unstable, (3.0..5.0).contains(capacity), "{capacity}");
    }
}

#[test]
fn solved_points_agree_with_their_bounds() {
    let web = "s' = s*(1 - s - i - a*i - b*x); i' = i*(a*s - d - f*x - m*y); x' = x*(c*s + g*i - e*y - k);
        y' = y*(e*x - h + n*i); a = 2; b = 0.5; c = 1; d = 0.2; e = 1; f = 0.3; g = 1; h = 0.4; k = 0.2; m = 1; n = 1";
    let mut random = fastrand::Rng::with_seed(3);
    for (text, slots) in [(web, "++++"), (web, "++0+"), (RASHEED, "+++"), (RASHEED, "++0")] {
        let mut model = model(text);
        let width = model.values.len();
        let drawn =
            model.values.iter().cycle().map(|value| value * 4f64.powf(2.0 * random.f64() - 1.0));
        let cases: Vec<_> = drawn.take(300 * width).collect();
        let mut results = vec![Screened::default(); 300];
        model.system.screen_pattern(&pattern(slots), &[]).unwrap().run(&cases, &mut results);
        assert!(results.iter().any(|x| x.some_stable) && results.iter().any(|x| x.some_unstable));
        for (case, result) in cases.chunks(width).zip(results) {
            model.values = case.to_vec();
            let bounds: Vec<_> = case.iter().map(|&value| Bounds::exact(value)).collect();
            let points = model.find(slots, None, Effort::Quick).points;
            let right =
                points.iter().map(|x| model.system.linearisation(&bounds, x).inertia().right);
            assert_eq!(result.some_stable, right.clone().any(|count| count == 0), "{case:?}");
            assert_eq!(result.some_unstable, right.clone().any(|count| count > 0), "{case:?}");
        }
    }
}
