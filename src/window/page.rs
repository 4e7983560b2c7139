//! What only the web page can do for the game: `rayholdPage` of web/page.js.
//!
//! On a desktop there is no page, and [`Page::current`] says so. Code that uses it is so compiled and checked everywhere.

/// The page that the game runs in.
#[derive(Clone, Copy)]
pub struct Page(());

/// Something that has happened outside the canvas.
#[derive(Clone, Debug, PartialEq)]
pub enum PageEvent {
    /// A file was picked or dropped, and is now at this path.
    Opened(String),
    Warning(String),
    /// The browser has taken the pointer back, as it does on Esc.
    PointerFreed,
    /// It would not lock the pointer, as just after an Esc.
    PointerRefused,
    Fullscreen(bool),
}

/// Declares each function of the page, and a method of [`Page`] that calls it.
macro_rules! functions {
    ($($(#[$doc:meta])* $js_name:ident => fn $name:ident($($parameter:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        #[cfg(browser)]
        #[wasm_bindgen::prelude::wasm_bindgen(js_namespace = rayholdPage)]
        extern "C" {$(
            #[wasm_bindgen(js_name = $js_name)]
            fn $name($($parameter: $type),*) $(-> $result)?;
        )*}

        impl Page {$(
            $(#[$doc])*
            #[cfg_attr(not(browser), allow(unused_variables))]
            pub fn $name(self, $($parameter: $type),*) $(-> $result)? {
                cfg_select! {
                    browser => $name($($parameter),*),
                    _ => unreachable!("only a browser has a page"),
                }
            }
        )*}
    };
}

functions! {
    /// The page's address, without its fields.
    address => fn address() -> String;
    /// The fields that the page was opened with, from the `?` on.
    link => fn link() -> String;
    copy => fn copy(text: &str);
    download => fn download(name: &str, bytes: &[u8]);
    /// Asks for files. Each comes back as [`PageEvent::Opened`].
    pick => fn pick();
    setFullscreen => fn set_fullscreen(is_on: bool);
    /// Takes the progress bar away, and names the tab.
    show => fn show(title: &str);
    /// Whether the device is worked by touch first.
    prefersTouch => fn prefers_touch() -> bool;
    /// The kind of the next event and its text, or nothing.
    takeEvent => fn take_raw_event() -> Vec<String>;
}

impl Page {
    /// Only the game's own window may ask: another game's page is not ours.
    pub fn current() -> Option<Self> {
        cfg!(browser).then_some(Self(()))
    }

    pub fn take_event(self) -> Option<PageEvent> {
        let [kind, text] = self.take_raw_event().try_into().ok()?;
        Some(match kind.as_str() {
            "opened" => PageEvent::Opened(text),
            "pointer freed" => PageEvent::PointerFreed,
            "pointer refused" => PageEvent::PointerRefused,
            "fullscreen" => PageEvent::Fullscreen(text == "true"),
            _ => PageEvent::Warning(text),
        })
    }
}
