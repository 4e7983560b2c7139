//! Loads the level that the game's own window plays, off the main thread, and again when its files change.
//!
//! That level can lie anywhere on disk, and the window shows its mistakes. So this does not go through the asset
//! server, as a level in another app's assets folder does.

use bevy::{
    prelude::*,
    tasks::{AsyncComputeTaskPool, Task, futures::check_ready},
};

use super::watch::Watch;
use crate::{
    level::{Origin, Report, tell},
    world::{Compiled, Level},
};

pub fn plugin(app: &mut App) {
    app.init_resource::<Loader>().add_message::<Arrived>();
    app.add_systems(PreUpdate, (receive, reload_when_changed).chain());
}

/// A good level has been loaded.
#[derive(Message, Clone)]
pub struct Arrived {
    pub level: Level,
    /// It is the one already being played, changed on disk.
    pub is_reload: bool,
}

/// The level that is wanted, and how getting it has gone.
#[derive(Resource, Default)]
pub struct Loader {
    origin: Option<Origin>,
    task: Option<Task<Compiled>>,
    watch: Watch,
    /// No good version of it has arrived yet.
    pub is_waiting: bool,
    /// What is wrong with the file as it is now.
    pub error: Option<Report>,
}

impl Loader {
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    pub fn open(&mut self, origin: &Origin) {
        self.follow(origin, &[]);
        self.is_waiting = true;
        self.request();
    }

    /// Watches a level that came some other way, such as in a save, and the files that it names.
    pub fn follow(&mut self, origin: &Origin, dependencies: &[String]) {
        *self = Self { origin: Some(origin.absolute()), ..default() };
        self.watch_with(dependencies);
    }

    fn watch_with(&mut self, dependencies: &[String]) {
        let Some(origin) = &self.origin else { return };
        let apart = if matches!(origin, Origin::Packed(..)) { &[] } else { dependencies };
        self.watch.set(origin.path().map(Into::into).into_iter().chain(apart.iter().map(|name| origin.resolve(name))));
    }

    fn request(&mut self) {
        let compile = |origin| AsyncComputeTaskPool::get().spawn(async { Compiled::read(origin) });
        self.task = self.origin.clone().map(compile);
    }
}

fn receive(mut loader: ResMut<Loader>, mut arrivals: MessageWriter<Arrived>) {
    let Some(compiled) = loader.task.as_mut().and_then(check_ready) else { return };
    loader.task = None;
    loader.watch_with(&compiled.dependencies);
    match compiled.into_level() {
        Ok(level) => {
            arrivals.write(Arrived { level, is_reload: !loader.is_waiting });
            loader.is_waiting = false;
            loader.error = None;
        }
        Err(report) => {
            tell(&report);
            loader.error = Some(report);
        }
    }
}

fn reload_when_changed(mut loader: ResMut<Loader>, time: Res<Time<Real>>) {
    if loader.watch.poll(time.elapsed()) {
        loader.request();
    }
}
