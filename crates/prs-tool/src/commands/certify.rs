//! `prs certify`: what is proven of a construction before any term is generated.

use anyhow::Result;
use prs_bounds::sweep::Member;
use prs_bounds::{ConstructionKind, FamilyCertificate, certify_all_irreducible, certify_family};
use prs_front::caller::Dialect;
use prs_front::jobs::certify::{self, Wanted};
use prs_front::jobs::family::CertifiedFamily;

use super::Finish;
use crate::args::{CertifyArgs, Common};
use crate::progress::Bar;
use crate::sink::Sink;
use crate::{report, source};

pub(super) fn run(args: &CertifyArgs, common: &Common, sink: Sink) -> Result<Finish> {
    let bar = Bar::new("proving", None);
    let constructions =
        source::construction::build(&args.construction, args.start.as_deref(), common.cpu())?;
    if let Some(certificate) = of_family(&constructions, args)? {
        drop(bar);
        report::write(&CertifiedFamily(certificate), common, sink)?;
        return Ok(Finish::Passed);
    }
    let member = source::construction::only(constructions)?;
    let wanted = Wanted {
        len: args.length.clone(),
        start: member.start,
        orders: args.orders.clone(),
        sizes: args.sizes.options(args.normality_order).sizes(),
        alpha: args.sizes.alpha,
    };
    let certified = certify::run(member.construction, wanted, Dialect::Command)?;
    drop(bar);
    report::write(&certified, common, sink)?;
    Ok(Finish::Passed)
}

/// `None` for one sequence.
fn of_family(members: &[Member], args: &CertifyArgs) -> Result<Option<FamilyCertificate>> {
    let len = args.length.clone();
    if let Some(degree) = args.all_irreducible {
        let kind = args.of_keys.unwrap_or(ConstructionKind::Legendre);
        let prime = source::construction::prime(&args.construction)?;
        return Ok(Some(certify_all_irreducible(
            kind,
            &prime,
            degree,
            len,
            &args.orders,
        )?));
    }
    if members.len() < 2 {
        return Ok(None);
    }
    let members = Vec::from_iter(members.iter().map(|member| member.construction.clone()));
    let certificate = certify_family(&members, len, &args.orders);
    Ok(Some(certificate.map_err(|error| {
        source::construction::or_one_member(error.into())
    })?))
}
