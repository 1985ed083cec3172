//! Audits one paper: every claim under every reading.

use rayon::prelude::*;
use stabcheck_paper::{Kind, Paper};

use crate::context::{Context, Rigour};
use crate::findings::{Evidence, Finding, Gravity, Judgement, PaperFindings, ReadingVerdict};
use crate::prepared::Prepared;
use crate::{Settings, Verdict, certify, correct, illustrate, kinds, misprint, recheck, remarks};

/// Called once for each claim that is finished, from any thread.
pub type Progress<'a> = &'a (dyn Fn() + Sync);

/// Runs on rayon's current pool. The result does not depend on the number of threads.
pub fn audit(paper: &Paper, settings: &Settings, progress: Progress) -> PaperFindings {
    let readings = Prepared::all(&paper.readings);
    let claims = paper.readings.first().map_or(&[][..], |reading| &reading.claims);
    let is_wanted =
        |&index: &usize| settings.claims.is_empty() || settings.claims.contains(&claims[index].id);
    let wanted: Vec<_> = (0..claims.len()).filter(is_wanted).collect();
    let audit_claim = |&index: &usize| {
        let finding = finding(paper, &readings, index, settings);
        progress();
        finding
    };
    let claims: Vec<_> = wanted.par_iter().with_max_len(1).filter_map(audit_claim).collect();
    let indexed: Vec<_> = wanted.iter().copied().zip(&claims).collect();
    let mut findings = PaperFindings {
        suggestions: misprint::suggestions(&paper.readings, &readings, &indexed, settings),
        id: paper.id.clone(),
        paper: paper.citation.clone(),
        claims,
        remarks: paper.readings.first().map(remarks::repeated_numbers).unwrap_or_default(),
        fixture: paper.fixture.clone(),
        ..PaperFindings::default()
    };
    recheck::seal(&mut findings);
    findings
}

fn finding(
    paper: &Paper,
    readings: &[Prepared],
    index: usize,
    settings: &Settings,
) -> Option<Finding> {
    let only = readings.first()?.reading.claims[index].reading.as_ref();
    let mut judged: Vec<(&Prepared, Judgement)> = Vec::new();
    for reading in
        readings.iter().filter(|prepared| only.is_none_or(|name| *name == prepared.reading.name))
    {
        let known = judged
            .iter()
            .find(|(other, _)| other.agrees_on(reading, index))
            .map(|(_, judgement)| judgement.clone());
        let judgement = known.unwrap_or_else(|| {
            reading
                .with_context(index, settings, Rigour::Full, kinds::judge)
                .unwrap_or_else(|| kinds::uncheckable("the model's equations"))
        });
        judged.push((reading, judgement));
    }
    // A claim that fails under every reading is shown under the last that differs: the printed
    // text is often the one with the slip that the other readings mend.
    let (best, _) = judged.iter().min_by_key(|(_, judgement)| standing(judgement.verdict))?;
    let is_refuted = judged.iter().all(|(_, judgement)| judgement.verdict == Verdict::Refuted);
    let shown = if is_refuted { judged.last()?.0 } else { best };
    let (reading, chosen) = judged.iter().find(|(other, _)| other.agrees_on(shown, index))?;

    let certified = chosen.certificate.is_some()
        && (!is_refuted || judged.iter().all(|(_, judgement)| judgement.certificate.is_some()));
    let verdicts = judged.iter().filter(|_| readings.len() > 1).map(|(other, judgement)| {
        let needs_own = is_refuted && certified && !other.agrees_on(reading, index);
        ReadingVerdict {
            name: other.reading.name.clone(),
            verdict: judgement.verdict,
            summary: judgement.summary.clone(),
            witness: judgement.witness.clone().filter(|_| needs_own),
            certificate: judgement.certificate.clone().filter(|_| needs_own),
        }
    });
    let mut judgement = chosen.clone();
    if !certified && judgement.certificate.take().is_some() {
        judgement.evidence = Evidence::Numerical;
    }
    let claim = &reading.reading.claims[index];
    let written = paper.readings.iter().find(|written| written.name == reading.reading.name)?;
    correct::quote_as_written(&written.claims[index], claim, &mut judgement.corrections);
    reading.with_context(index, settings, Rigour::Full, |context| explain(context, &mut judgement));
    let scope = reading.reading.scope_of(claim);
    let differs = |other: Verdict| {
        other != judgement.verdict && !(other.holds() && judgement.verdict.holds())
    };
    Some(Finding {
        id: claim.id.clone(),
        kind: claim.kind.name().into(),
        scope: (judgement.verdict != Verdict::Uncheckable).then_some(scope),
        source: claim.source.clone(),
        says: claim.says.clone(),
        certified,
        gravity: matches!(judgement.verdict, Verdict::Refuted | Verdict::Imprecise)
            .then(|| gravity(&claim.kind, judgement.verdict)),
        reading: reading.reading.name.clone(),
        depends_on_reading: judged.iter().any(|(_, other)| differs(other.verdict)),
        readings: verdicts.collect(),
        seal: None,
        judgement,
    })
}

fn explain(context: &Context, judgement: &mut Judgement) {
    correct::add_corrections(context, judgement);
    if context.settings.illustrate {
        let plots = illustrate::plots(context, judgement);
        judgement.plots.extend(plots);
        judgement.script = certify::script(context, judgement);
    }
}

/// The most favourable verdict first.
fn standing(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Proved => 0,
        Verdict::Reproduced | Verdict::Unrefuted => 1,
        Verdict::Imprecise => 2,
        Verdict::Vacuous => 3,
        Verdict::Refuted => 5,
        _ => 4,
    }
}

fn gravity(kind: &Kind, verdict: Verdict) -> Gravity {
    match kind {
        _ if verdict == Verdict::Imprecise => Gravity::Slip,
        Kind::Holds { .. }
        | Kind::Equilibrium { .. }
        | Kind::Jacobian { .. }
        | Kind::Eigenvalues { .. }
        | Kind::Characteristic { .. }
        | Kind::Value { .. }
        | Kind::Rescaling { .. }
        | Kind::State { .. } => Gravity::Slip,
        _ => Gravity::Conclusion,
    }
}
