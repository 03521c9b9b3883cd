//! How a layout hands out these sections.

use super::dispatch::Dispatch;
use super::regulation::Regulation;
use super::service::Service;
use crate::trusted::layout::Layout;

impl Layout {
    /// What the file says of regulation, which may be nothing.
    pub fn regulation(&self) -> &Regulation {
        &self.analyses.regulation
    }

    /// The trains to be dispatched, if the file has any.
    pub fn dispatch(&self) -> Option<&Dispatch> {
        self.analyses.dispatch.as_ref()
    }

    /// The timetabled service, if the file has one.
    pub fn service(&self) -> Option<&Service> {
        self.analyses.service.as_ref()
    }
}
