//! Prints the degree of a model, over the raw C ABI.
//!
//!     rustc --edition 2021 degree.rs $(pkg-config --libs ksync)

use std::ffi::{CStr, CString};
use std::os::raw::{c_char, c_void};
use std::process::ExitCode;
use std::ptr::{null, null_mut};

const OK: i32 = 0;
const FORMAT_DETECT: i32 = 0;

type Handle = *mut c_void;

extern "C" {
    fn ksync_system_read_file(
        path: *const c_char,
        format: i32,
        system: *mut Handle,
        error: *mut Handle,
    ) -> i32;
    fn ksync_synchronizability_degree(
        system: Handle,
        options: *const c_void,
        result: *mut Handle,
        error: *mut Handle,
    ) -> i32;
    fn ksync_result_verdict(result: Handle, verdict: *mut i32) -> i32;
    fn ksync_result_degree(result: Handle, degree: *mut u64) -> i32;
    fn ksync_verdict_name(verdict: i32) -> *const c_char;
    fn ksync_error_message(error: Handle) -> *const c_char;
    fn ksync_error_line(error: Handle) -> u32;
    fn ksync_error_free(error: Handle);
    fn ksync_result_free(result: Handle);
    fn ksync_system_free(system: Handle);
}

/// A handle with the function that frees it. Those all accept null.
struct Owned(Handle, unsafe extern "C" fn(Handle));

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the handle is null or came from the library, and is freed only here.
        unsafe { (self.1)(self.0) }
    }
}

fn degree(path: &str) -> Result<(String, u64), String> {
    let path = CString::new(path).map_err(|cause| cause.to_string())?;
    let mut system = Owned(null_mut(), ksync_system_free);
    let mut result = Owned(null_mut(), ksync_result_free);
    let mut error = Owned(null_mut(), ksync_error_free);
    let (mut verdict, mut degree) = (0, 0);
    // SAFETY: every pointer is valid for its call, and strings are copied while their owner lives.
    unsafe {
        let text = |string| CStr::from_ptr(string).to_string_lossy().into_owned();
        if ksync_system_read_file(path.as_ptr(), FORMAT_DETECT, &mut system.0, &mut error.0) != OK
            || ksync_synchronizability_degree(system.0, null(), &mut result.0, &mut error.0) != OK
        {
            let cause = text(ksync_error_message(error.0));
            return Err(format!("line {}: {cause}", ksync_error_line(error.0)));
        }
        ksync_result_verdict(result.0, &mut verdict);
        ksync_result_degree(result.0, &mut degree);
        Ok((text(ksync_verdict_name(verdict)), degree))
    }
}

fn main() -> ExitCode {
    let path = std::env::args()
        .nth(1)
        .ok_or_else(|| "usage: degree MODEL".to_string());
    match path.and_then(|path| degree(&path)) {
        Ok((verdict, degree)) => {
            println!("{verdict} {degree}");
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::from(2)
        }
    }
}
