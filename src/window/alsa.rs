//! With no sound card, ALSA prints a line for each device that it tries. Bevy's one warning says as much.

use std::ffi::c_int;

#[allow(unsafe_code)]
#[link(name = "asound")]
unsafe extern "C" {
    /// The handler is passed a message as `printf` is. On Linux the caller clears those away, so it may take none.
    safe fn snd_lib_error_set_handler(handler: extern "C" fn()) -> c_int;
}

extern "C" fn say_nothing() {}

pub fn hush() {
    snd_lib_error_set_handler(say_nothing);
}
