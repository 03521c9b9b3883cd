//! The keys of the track whose meaning depends on whether the layout has `signalling`.

use crate::diagnostics::Fault;
use crate::shape::Shape;
use crate::trusted::keys::{Form, around};
use crate::trusted::values::{Scalar, flag, scalar};

/// With `signalling`, the value gets a warning and `default` takes its place.
pub(super) fn moving_block_only<F: Form>(is_signalled: bool, form: F, default: F::Value) -> impl Form<Value = F::Value>
where
    F::Value: Clone,
{
    around(
        form,
        |shape| shape,
        move |form, key, node, fields| {
            let value = form.read(key, node, fields)?;
            if !is_signalled {
                return Some(value);
            }
            let message = format!("`{key}` belongs to moving block, and has no effect with `signalling`");
            fields.report.warning(
                node.at,
                Fault::new(message, "remove it; the signals and the control table keep trains apart"),
            );
            Some(default.clone())
        },
    )
}

pub(super) fn reversing(is_signalled: bool) -> impl Form<Value = bool> {
    scalar(
        || Shape::Flag,
        move |text| match flag().parse(text)? {
            true if !is_signalled => Err(Fault::new(
                "the moving-block proof does not yet cover reversing in a station",
                "add a `signalling` section, or let trains reverse in a `terminus`",
            )),
            reversing => Ok(reversing),
        },
    )
}
