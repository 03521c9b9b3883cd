//! Ctrl-C ends the program at once, but for the moment in which an output is being put in place.

#[cfg(unix)]
pub fn put_off<T>(work: impl FnOnce() -> T) -> T {
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::{flag, low_level};

    // Whether a signal may act now, and the one that came when it might not.
    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (may_act, pending) = (Arc::new(AtomicBool::new(true)), Arc::new(AtomicUsize::new(0)));
        // If this fails, a signal can at worst leave a hidden temporary file.
        for signal in [SIGINT, SIGTERM] {
            drop(flag::register_usize(signal, pending.clone(), signal as usize));
            drop(flag::register_conditional_default(signal, may_act.clone()));
        }
        // A limit on file size then fails the write, as a full disk does.
        drop(flag::register(SIGXFSZ, Arc::default()));
        (may_act, pending)
    });
    let (may_act, pending) = &*STATE;
    may_act.store(false, SeqCst);
    let result = work();
    may_act.store(true, SeqCst);
    if let signal @ 1.. = pending.load(SeqCst) {
        drop(low_level::emulate_default_handler(signal as i32));
    }
    result
}

#[cfg(not(unix))]
pub fn put_off<T>(work: impl FnOnce() -> T) -> T {
    work()
}
