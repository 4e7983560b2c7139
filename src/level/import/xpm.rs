//! XPM images, read as loosely as MiniLibX reads them: only the quoted strings count.
//! XPM42, from MLX42, is the same without the quotes.

use std::collections::HashMap;

use image::{DynamicImage, RgbaImage};
use image_extras::xpm::XpmDecoder;

/// The kinds of display that a colour line can speak of, best first, and `s` for a symbolic name.
const VISUALS: [&str; 5] = ["c", "g", "g4", "m", "s"];

/// An image whose header has been read, so that its size can be refused before anything is allocated.
pub struct Pixmap<'a> {
    pub size: (u32, u32),
    colors: u32,
    characters_per_pixel: usize,
    strings: Box<dyn Iterator<Item = &'a str> + 'a>,
}

impl<'a> Pixmap<'a> {
    pub fn open(text: &'a str) -> Option<Self> {
        let mut strings: Box<dyn Iterator<Item = &str>> =
            if text.starts_with("!XPM42") { Box::new(text.lines().skip(1)) } else { Box::new(Strings(text)) };
        let mut header = strings.next()?.split_whitespace().map(|word| word.parse().ok().filter(|&number| number > 0));
        let size = (header.next()??, header.next()??);
        let colors = header.next()??;
        Some(Self { size, colors, characters_per_pixel: header.next()?? as usize, strings })
    }

    pub fn decode(mut self) -> Result<RgbaImage, String> {
        let mut palette = HashMap::new();
        for _ in 0..self.colors {
            let line = self.strings.next().ok_or(format!("it ends before its {} colours do", self.colors))?;
            let (key, description) = self.split_key(line).unwrap_or((line, ""));
            palette.insert(key, color(description).ok_or_else(|| format!("\"{line:.60}\" names no known colour"))?);
        }
        let (width, height) = self.size;
        let mut pixels = Vec::new();
        for row in 1..=height {
            let mut rest = self.strings.next().ok_or_else(|| format!("it has {} of its {height} rows", row - 1))?;
            for _ in 0..width {
                let (key, after) = self.split_key(rest).ok_or_else(|| format!("its row {row} is too short"))?;
                pixels.extend(palette.get(key).ok_or_else(|| format!("`{key:.8}` in its row {row} has no colour"))?);
                rest = after;
            }
        }
        Ok(RgbaImage::from_raw(width, height, pixels).expect("every pixel was read"))
    }

    fn split_key(&self, line: &'a str) -> Option<(&'a str, &'a str)> {
        let (start, last) = line.char_indices().nth(self.characters_per_pixel - 1)?;
        Some(line.split_at(start + last.len_utf8()))
    }
}

/// The string literals of a C file. A comment mark inside one is just pixels, and so is a backslash.
struct Strings<'a>(&'a str);

impl<'a> Iterator for Strings<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            let rest = &self.0[self.0.find(['"', '/'])?..];
            self.0 = match rest.as_bytes() {
                [b'/', b'*', ..] => rest[2..].split_once("*/")?.1,
                [b'/', b'/', ..] => rest.split_once('\n')?.1,
                [b'/', ..] => &rest[1..],
                _ => {
                    let (string, after) = rest[1..].split_once('"')?;
                    self.0 = after;
                    return Some(string);
                }
            };
        }
    }
}

/// The colour of a description such as `s shadow c dark slate gray`, or just `#2f4f4fff`.
fn color(description: &str) -> Option<[u8; 4]> {
    let name = VISUALS[..4].iter().find_map(|visual| {
        let words = description.split_whitespace().skip_while(|word| word != visual).skip(1);
        Some(words.take_while(|word| !VISUALS.contains(word)).collect::<String>()).filter(|name| !name.is_empty())
    });
    let name = name.unwrap_or_else(|| description.trim().into());
    match name.strip_prefix('#') {
        Some(digits) => hexadecimal(digits),
        None if name.eq_ignore_ascii_case("none") => Some([0; 4]),
        None => x11_color(&name),
    }
}

/// One to four digits for each of red, green and blue, or two for each of those and alpha.
fn hexadecimal(digits: &str) -> Option<[u8; 4]> {
    let width = match digits.len() {
        8 => 2,
        length @ (3 | 6 | 9 | 12) => length / 3,
        _ => return None,
    };
    let mut color = [255; 4];
    for (channel, digits) in color.iter_mut().zip(digits.as_bytes().chunks(width)) {
        let digit = |index: usize| char::from(digits[index.min(width - 1)]).to_digit(16);
        *channel = (digit(0)? * 16 + digit(1)?) as u8;
    }
    Some(color)
}

/// The library's decoder is too strict for the files that people have, but it knows X11's colour names.
fn x11_color(name: &str) -> Option<[u8; 4]> {
    let pixel = format!("/* XPM */\nstatic char *pixel[] = {{\n\"1 1 1 1\",\n\". c {name}\",\n\".\"\n}};\n");
    let image = DynamicImage::from_decoder(XpmDecoder::new(pixel.as_bytes()).ok()?).ok()?;
    Some(image.into_rgba8().get_pixel(0, 0).0)
}
