//! The search for evidence on deadlock. Nothing here is trusted: `trackproof-check` judges what it finds.
#![warn(unreachable_pub)]
