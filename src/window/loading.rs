//! Levels as Bevy assets: loaded from any path or from the binary, and reloaded when their files change.

use std::{io, path::Path, sync::Arc};

use bevy::{
    asset::{
        AssetLoadFailedEvent, AssetLoader, AssetPath, LoadContext,
        io::{AssetReader, AssetReaderError, AssetSourceBuilder, PathStream, Reader, VecReader},
    },
    prelude::*,
};

use super::watch::Watch;
use crate::{
    level::{Origin, Report, library, limits, tell, text},
    world::{Compiled, Level},
};

const SOURCE: &str = "level";

/// Asset sources must be registered before Bevy's `AssetPlugin` is added.
pub fn source_plugin(app: &mut App) {
    app.register_asset_source(SOURCE, AssetSourceBuilder::new(|| Box::new(LevelReader)));
}

pub fn asset_settings() -> AssetPlugin {
    let (meta_check, unapproved_path_mode) =
        (bevy::asset::AssetMetaCheck::Never, bevy::asset::UnapprovedPathMode::Allow);
    AssetPlugin { meta_check, unapproved_path_mode, ..default() }
}

pub fn plugin(app: &mut App) {
    app.init_asset::<LevelAsset>()
        .register_asset_loader(LevelLoader)
        .init_resource::<Loader>()
        .add_message::<Arrived>();
    app.add_systems(PreUpdate, (receive, reload_when_changed).chain());
}

/// A level that compiled, or the report of one that did not.
#[derive(Asset, TypePath)]
struct LevelAsset(Compiled);

/// A good level has been loaded.
#[derive(Message, Clone)]
pub struct Arrived {
    pub level: Level,
    /// It is the one already being played, changed on disk.
    pub is_reload: bool,
}

/// An absolute path is a file, and anything else the name of a built-in level.
fn origin_of(path: &Path) -> Origin {
    if path.is_absolute() { Origin::File(path.into()) } else { Origin::BuiltIn(path.display().to_string()) }
}

fn asset_path(origin: &Origin) -> AssetPath<'static> {
    let path = match origin.absolute() {
        Origin::BuiltIn(name) => name.into(),
        Origin::File(path) => path,
    };
    AssetPath::from_path_buf(path).with_source(SOURCE)
}

struct LevelReader;

impl AssetReader for LevelReader {
    async fn read<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        let bytes = match origin_of(path) {
            Origin::BuiltIn(name) => library::level(&name).map(Vec::from).ok_or(io::ErrorKind::NotFound.into()),
            Origin::File(path) => text::read_bytes(&path, limits::FILE_BYTES),
        };
        bytes.map(VecReader::new).map_err(|error| AssetReaderError::Io(Arc::new(error)))
    }

    async fn read_meta<'a>(&'a self, path: &'a Path) -> Result<impl Reader + 'a, AssetReaderError> {
        Err::<VecReader, _>(AssetReaderError::NotFound(path.into()))
    }

    async fn read_directory<'a>(&'a self, path: &'a Path) -> Result<Box<PathStream>, AssetReaderError> {
        Err(AssetReaderError::NotFound(path.into()))
    }

    async fn is_directory<'a>(&'a self, _: &'a Path) -> Result<bool, AssetReaderError> {
        Ok(false)
    }
}

#[derive(TypePath)]
struct LevelLoader;

impl AssetLoader for LevelLoader {
    type Asset = LevelAsset;
    type Settings = ();
    type Error = io::Error;

    async fn load(&self, reader: &mut dyn Reader, _: &(), context: &mut LoadContext<'_>) -> io::Result<LevelAsset> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        Ok(LevelAsset(Compiled::new(origin_of(context.path().path()), &text::decode(&bytes))))
    }
}

/// The level that is wanted, and how getting it has gone.
#[derive(Resource, Default)]
pub struct Loader {
    origin: Option<Origin>,
    handle: Option<Handle<LevelAsset>>,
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

    pub fn open(&mut self, origin: &Origin, server: &AssetServer) {
        self.follow(origin, &[]);
        self.is_waiting = true;
        self.request(server);
    }

    /// Watches a level that came some other way, such as in a save.
    pub fn follow(&mut self, origin: &Origin, images: &[std::path::PathBuf]) {
        *self = Self { origin: Some(origin.absolute()), ..default() };
        self.watch_with(images);
    }

    fn watch_with(&mut self, images: &[std::path::PathBuf]) {
        let file = if let Some(Origin::File(path)) = &self.origin { Some(path) } else { None };
        self.watch.set(file.into_iter().chain(images).cloned());
    }

    fn request(&mut self, server: &AssetServer) {
        let Some(path) = self.origin.as_ref().map(asset_path) else { return };
        self.handle = Some(match server.get_handle(&path) {
            Some(known) => {
                server.reload(path);
                known
            }
            None => server.load(path),
        });
    }

    fn fail(&mut self, report: Report) {
        tell(&report);
        self.error = Some(report);
    }
}

fn receive(
    mut loader: ResMut<Loader>,
    assets: Res<Assets<LevelAsset>>,
    mut events: MessageReader<AssetEvent<LevelAsset>>,
    mut failures: MessageReader<AssetLoadFailedEvent<LevelAsset>>,
    mut arrivals: MessageWriter<Arrived>,
) {
    let Some((id, origin)) = loader.handle.as_ref().map(Handle::id).zip(loader.origin.clone()) else { return };
    if let Some(failure) = failures.read().filter(|failure| failure.id == id).last() {
        loader
            .fail(origin.read().err().unwrap_or_else(|| Report::about(&origin.to_string(), failure.error.to_string())));
    }
    let is_new = events.read().filter(|event| event.is_added(id) || event.is_modified(id)).count() > 0;
    if let Some(LevelAsset(compiled)) = assets.get(id).filter(|_| is_new) {
        loader.watch_with(&compiled.images);
        match compiled.clone().into_level() {
            Ok(level) => {
                arrivals.write(Arrived { level, is_reload: !loader.is_waiting });
                (loader.is_waiting, loader.error) = (false, None);
            }
            Err(report) => loader.fail(report),
        }
    }
}

fn reload_when_changed(mut loader: ResMut<Loader>, time: Res<Time<Real>>, server: Res<AssetServer>) {
    if loader.watch.poll(time.elapsed()) {
        loader.request(&server);
    }
}
