//! SBML models. Expected rates are worked out by the rules of the specification.

use crate::{check_not_imported, check_start, expr, import};

fn document(level: u8, body: &str) -> String {
    let body = body.replace("<math>", "<math xmlns='http://www.w3.org/1998/Math/MathML'>");
    let body = body.replace(
        "<time/>",
        "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>t</csymbol>",
    );
    format!(
        "<?xml version='1.0'?>\n<sbml xmlns='http://www.sbml.org/sbml/level{level}' level='{level}'>\n<model id='m'>{body}</model></sbml>"
    )
}

fn rate_rule(formula: &str, parameters: &str) -> String {
    document(
        3,
        &format!(
            "<listOfParameters><parameter id='x' value='2'/>{parameters}</listOfParameters>
        <listOfRules><rateRule variable='x'><math>{formula}</math></rateRule></listOfRules>"
        ),
    )
}

pub fn enzyme() -> String {
    document(2, "<notes><p xmlns='http://www.w3.org/1999/xhtml'>An <b>event</b> ful delay</p></notes>
<listOfFunctionDefinitions><functionDefinition id='mm'><math><lambda>
  <bvar><ci>S</ci></bvar><bvar><ci> k </ci></bvar>
  <apply><divide/><ci>S</ci><apply><plus/><ci>k</ci><ci>S</ci></apply></apply>
</lambda></math></functionDefinition></listOfFunctionDefinitions>
<listOfCompartments><compartment id='cell' size='2'/><compartment id='out' size='10'/></listOfCompartments>
<listOfSpecies>
  <species id='S' name='Substrate &quot;1&quot;&#10;x' compartment='cell' initialAmount='6'/>
  <species id='P' compartment='out' initialConcentration='0.5'/>
  <species id='N' compartment='out' initialConcentration='0.5' hasOnlySubstanceUnits='true'/>
  <species id='E' compartment='cell' initialConcentration='4' boundaryCondition='true'/>
</listOfSpecies>
<listOfParameters><parameter id='k' value='99'/><parameter id='v_k' value='1.0E0'/><parameter id='twice'/></listOfParameters>
<listOfInitialAssignments><initialAssignment symbol='twice'>
  <math><apply><times/><cn type='integer'>2</cn><ci>v_k</ci></apply></math>
</initialAssignment></listOfInitialAssignments>
<listOfReactions><reaction id='v'>
  <listOfReactants><speciesReference species='S'/><speciesReference species='E'/></listOfReactants>
  <listOfProducts><speciesReference species='P' stoichiometry='3'/>
    <speciesReference species='N'><stoichiometryMath><math><ci>twice</ci></math></stoichiometryMath></speciesReference>
  </listOfProducts>
  <kineticLaw><math><apply><times/><ci>cell</ci><ci>E</ci><apply><ci>mm</ci><ci>S</ci><ci>k</ci></apply></apply></math>
    <listOfParameters><parameter id='k' value='1'/></listOfParameters></kineticLaw>
</reaction></listOfReactions><listOfEvents/>")
}

#[test]
fn amounts_concentrations_functions_and_local_parameters() {
    let reading = import("a.xml", &enzyme());
    // v = 2 × 4 × 3/(1 + 3) = 6.
    check_start(&reading, &[("S", 3.0, -3.0), ("P", 0.5, 1.8), ("N", 5.0, 12.0)]);
    assert_eq!(reading.definitions["twice"], expr("2*v_k"));
    assert!(reading.model.unwrap().states.iter().all(|state| !state.domain.admits_negatives()));
}

#[test]
fn a_growing_compartment_dilutes_what_is_in_it() {
    let text = document(3, "<listOfCompartments><compartment id='V' constant='false'/></listOfCompartments>
<listOfSpecies><species id='A' compartment='V' initialAmount='8' conversionFactor='q'/>
  <species id='B' compartment='V' initialConcentration='1' boundaryCondition='true'/></listOfSpecies>
<listOfParameters><parameter id='L' value='2'/><parameter id='q' value='5'/></listOfParameters>
<listOfRules><rateRule variable='L'><math><cn>3</cn></math></rateRule>
  <assignmentRule variable='V'><math><apply><plus/><apply><power/><ci>L</ci><cn>2</cn></apply><time/></apply></math></assignmentRule></listOfRules>
<listOfInitialAssignments><initialAssignment symbol='n'><math><ci>A</ci></math></initialAssignment></listOfInitialAssignments>
<listOfReactions><reaction id='r'><listOfProducts><speciesReference id='n' species='A'/></listOfProducts>
  <kineticLaw><math><cn>1</cn></math></kineticLaw></reaction></listOfReactions>");
    // V = 4 and V' = 2 × 2 × 3 + 1 = 13.
    check_start(
        &import("a.xml", &text),
        &[("A", 2.0, 10.0 / 4.0 - 2.0 * 13.0 / 4.0), ("L", 2.0, 3.0), ("B", 1.0, -13.0 / 4.0)],
    );
}

#[test]
fn mathml_forms() {
    for (formula, value) in [
        ("<cn type='e-notation'> 1.5 <sep/> -2 </cn>", 0.015),
        ("<cn type='rational'>1<sep/>4</cn>", 0.25),
        ("<apply><root/><degree><cn>3</cn></degree><cn>8</cn></apply>", 2.0),
        ("<apply><log/><cn>1000</cn></apply>", 3.0),
        ("<apply><log/><logbase><ci>x</ci></logbase><cn>8</cn></apply>", 3.0),
        ("<apply><ln/><exponentiale/></apply>", 1.0),
        ("<apply><times/></apply>", 1.0),
        ("<apply><power/><apply><minus/><ci>x</ci></apply><cn>2</cn></apply>", 4.0),
        ("<apply><arcsinh/><ci>x</ci></apply>", 2f64.asinh()),
        (
            "<piecewise><piece><cn>5</cn><apply><lt/><ci>x</ci><cn>5</cn></apply></piece><otherwise><ci>x</ci></otherwise></piecewise>",
            5.0,
        ),
    ] {
        check_start(&import("a.xml", &rate_rule(formula, "")), &[("x", 2.0, value)]);
    }
}

#[test]
fn ids_that_mean_something_in_a_fixture_keep_their_own_meaning() {
    let parameters =
        ["t", "pi", "exp", "e7"].map(|id| format!("<parameter id='{id}' value='-1'/>")).concat();
    let formula = "<apply><plus/><time/><ci>t</ci><pi/><ci>pi</ci><ci>exp</ci><apply><times/><cn>1e7</cn><ci>e7</ci></apply></apply>";
    check_start(
        &import("a.xml", &rate_rule(formula, &parameters)),
        &[("x", 2.0, std::f64::consts::PI - 3.0 - 1e7)],
    );
}

#[test]
fn a_state_that_can_turn_negative_is_real() {
    let is_real = |formula| {
        import("a.xml", &rate_rule(formula, "")).model.unwrap().states[0].domain.admits_negatives()
    };
    assert!(is_real("<cn>-1</cn>") && is_real("<apply><sin/><time/></apply>"));
    assert!(!is_real("<apply><minus/><ci>x</ci></apply>"));
}

#[test]
fn a_missing_value_leaves_the_scenario_to_the_user() {
    let imported =
        stabcheck_paper::import_text("a.xml", &rate_rule("<ci>k</ci>", "<parameter id='k'/>"))
            .unwrap();
    assert!(imported.warnings[0].contains("`k` has no finite value"));
    assert!(crate::load(&imported.fixture).readings[0].scenarios.is_empty());
}

#[test]
fn the_inexpressible_is_refused_by_name() {
    let with = |added: &str| enzyme().replace("<listOfEvents/>", added);
    let delay = "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>x</ci><cn>1</cn></apply>";
    let package = with("<comp:listOfSubmodels/>")
        .replace(" level=", " xmlns:comp='urn:comp' comp:required='true' level=");
    for (text, message) in [
        (with("<listOfEvents><event id='dose'/></listOfEvents>"), "the event `dose`"),
        (with("<listOfRules><algebraicRule/></listOfRules>"), "algebraic rule"),
        (enzyme().replace("<reaction ", "<reaction fast='true' "), "fast reaction"),
        (enzyme().replace("kineticLaw", "annotation"), "no kinetic law"),
        (enzyme().replace("level='2'", "level='1'"), "level 1"),
        (enzyme().replace("</sbml>", ""), "cut short"),
        (package, "package `comp`"),
        (rate_rule(delay, ""), "a delay"),
        (rate_rule("<piecewise/>", ""), "piecewise"),
        (rate_rule("<apply><floor/><ci>x</ci></apply>", ""), "`floor`"),
        (rate_rule("<ci>y</ci>", ""), "`y`"),
        ("<html/>".into(), "not SBML"),
    ] {
        check_not_imported("a.xml", &text, message);
    }
}
