//! The example programs, those of the first release among them. `cargo test` builds them beside the binary.

use std::{path::Path, process::Command};

use crate::{Home, stderr};

impl Home {
    fn example(&self, name: &str) -> Command {
        self.prepare(Command::new(Path::new(env!("CARGO_BIN_EXE_rayhold")).with_file_name("examples").join(name)))
    }
}

#[test]
#[ignore = "needs the examples built: run scripts/test"]
fn the_released_still_frame_example_writes_its_picture() {
    let home = Home::new();
    let output = home.example("released_still_frame").output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    assert!(home.run("render showcase --fov 80 -o same.png").status.success());
    assert!(image::open(home.path("still_frame.png")).unwrap() == image::open(home.path("same.png")).unwrap());
}

#[cfg(all(feature = "stealth-example", target_os = "linux"))]
mod in_a_window {
    use image::RgbImage;

    use crate::desktop::Desktop;

    impl Desktop {
        fn with_example(name: &str) -> Self {
            let mut desktop = Self::new();
            let mut command = desktop.on_display(desktop.home.example(name));
            command.env("BEVY_ASSET_ROOT", env!("CARGO_MANIFEST_DIR"));
            desktop.start_titled(command, name);
            desktop
        }
    }

    /// The fraction of their pixels in which two pictures differ.
    fn difference(one: &RgbImage, other: &RgbImage) -> f64 {
        let differs =
            |(one, other): &(&image::Rgb<u8>, &image::Rgb<u8>)| (0..3).any(|at| one[at].abs_diff(other[at]) > 2);
        one.pixels().zip(other.pixels()).filter(differs).count() as f64 / f64::from(one.width() * one.height())
    }

    #[test]
    #[ignore = "needs Xvfb: run scripts/test"]
    fn the_released_own_app_example_shows_the_lab_and_walks() {
        let desktop = Desktop::with_example("released_own_app");
        assert!(desktop.home.run("render lab -o lab.png").status.success());
        let lab = image::open(desktop.home.path("lab.png")).unwrap().into_rgb8();
        desktop.wait_until("the lab shows", || difference(&desktop.screenshot(), &lab) < 0.05);
        desktop.xdotool("keydown w");
        desktop.wait_until("the player walks", || difference(&desktop.screenshot(), &lab) > 0.3);
    }

    #[test]
    #[ignore = "needs Xvfb: run scripts/test"]
    fn the_stealth_example_has_its_hud_over_the_picture_and_saves_its_own_components() {
        let desktop = Desktop::with_example("stealth");
        desktop.wait_until("the empty meter lies over the floor", || {
            let shot = desktop.screenshot();
            let is_black = |x, y| shot.get_pixel(x, y).0 == [0; 3];
            (495..785).all(|x| is_black(x, 682)) && (495..785).all(|x| !is_black(x, 700))
        });
        desktop.xdotool("key F5");
        desktop
            .wait_until("the save holds the guards", || desktop.home.read("stealth-save.ron").contains("\"Guard\":"));
        assert!(!desktop.home.read("log").contains("ERROR rayhold"), "{}", desktop.home.read("log"));
    }

    #[test]
    #[ignore = "needs Xvfb: run scripts/test"]
    fn the_lab_shows_in_another_app_with_its_egui_before_it_after_it_or_absent() {
        for egui in ["before", "after", "absent"] {
            let mut desktop = Desktop::new();
            let mut command = desktop.on_display(desktop.home.example("lab_in_own_app"));
            command.arg(egui);
            desktop.start_titled(command, "lab_in_own_app");
            let shows_card = || desktop.screenshot().get_pixel(1266, 200).0 == [17, 19, 29];
            desktop.wait_until("the card shows", shows_card);
            desktop.xdotool("key Tab");
            desktop.wait_until("Tab hides it", || !shows_card());
        }
    }

    #[test]
    #[ignore = "needs Xvfb: run scripts/test"]
    fn the_picture_shows_in_a_ui_node_of_an_app_that_spawns_no_camera() {
        let mut desktop = Desktop::new();
        let command = desktop.on_display(desktop.home.example("picture_in_ui"));
        desktop.start_titled(command, "picture_in_ui");
        desktop.wait_until("the wall shows", || desktop.screenshot().get_pixel(160, 100).0 == [255, 0, 0]);
        assert_ne!(desktop.screenshot().get_pixel(640, 360).0, [255, 0, 0]);
    }
}
