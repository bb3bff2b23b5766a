//! What happens when FLINT cannot go on, as when it gets no memory. By itself it would print to
//! standard output and abort the process.
//!
//! A handler may neither return nor unwind through C. So it reports the failure, and then holds its
//! thread for good.

use std::cell::OnceCell;
use std::ffi::{CStr, c_char, c_void};
use std::sync::{Once, OnceLock};

use flint3_sys::{flint_err_t, flint_set_abort};

unsafe extern "C" {
    /// The bindings leave it out for its `va_list`, which is passed as a pointer and not read here.
    fn flint_set_throw(handler: unsafe extern "C" fn(flint_err_t, *const c_char, *mut c_void));
}

type Report = Box<dyn Fn(String) + Send + Sync>;

thread_local! {
    static OF_THREAD: OnceCell<Report> = const { OnceCell::new() };
}

static OF_PROCESS: OnceLock<Report> = OnceLock::new();

/// Says who is told of a failure on this thread.
pub fn report_from_thread(report: impl Fn(String) + Send + Sync + 'static) {
    install();
    OF_THREAD.with(|own| own.set(Box::new(report)).ok());
}

/// The same for all other threads. Nobody waits for those, so it should end the process.
pub fn report_from_process(report: impl Fn(String) + Send + Sync + 'static) {
    install();
    OF_PROCESS.set(Box::new(report)).ok();
}

fn install() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| unsafe {
        flint_set_throw(on_throw);
        flint_set_abort(Some(on_abort));
    });
}

unsafe extern "C" fn on_throw(_: flint_err_t, format: *const c_char, _: *mut c_void) {
    let format = unsafe { CStr::from_ptr(format) }.to_string_lossy();
    let words = format.split('%').next().unwrap_or_default();
    fail(words.trim_end_matches(['(', ' ', '.', '\n']))
}

extern "C" fn on_abort() {
    fail("it gave no reason")
}

fn fail(cause: &str) -> ! {
    let message = format!("the library FLINT failed: {cause}");
    OF_THREAD.with(|own| match own.get().or(OF_PROCESS.get()) {
        Some(report) => report(message),
        None => {
            eprintln!("{message}");
            std::process::abort()
        }
    });
    loop {
        std::thread::park();
    }
}

/// Asks FLINT for more memory than there is.
#[cfg(test)]
pub fn provoke() {
    unsafe { flint3_sys::flint_free(flint3_sys::flint_malloc(usize::MAX)) }
}
