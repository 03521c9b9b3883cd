//! The sizes of text.

use textwrap::core::display_width;

/// All text is monospaced, so that its width is known without the font.
#[derive(Clone, Copy)]
pub(crate) enum Font {
    Title,
    Body,
    Station,
    Detail,
    Flag,
}

impl Font {
    pub(crate) fn size(self) -> f64 {
        match self {
            Self::Title => 18.0,
            Self::Body | Self::Station => 12.0,
            Self::Detail | Self::Flag => 11.0,
        }
    }

    pub(crate) fn width(self, text: &str) -> f64 {
        (display_width(text) as f64 * self.size() * 0.61).ceil()
    }
}
