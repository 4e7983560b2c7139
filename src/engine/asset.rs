//! Levels as Bevy assets.
//!
//! The level's images, sounds and included files are read through the asset server as its loader dependencies. So they
//! come from the same source as it does, and a change to any of them reloads it.

use std::{
    collections::HashMap,
    hash::{BuildHasher, BuildHasherDefault, DefaultHasher},
    io,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use bevy::{
    asset::{
        AssetLoadFailedEvent, AssetLoader, AssetPath, LoadContext, ReadAssetBytesError, UntypedAssetId,
        VisitAssetDependencies,
        io::{AssetReaderError, Reader},
    },
    prelude::*,
    tasks::block_on,
};

use super::{CurrentLevel, LevelProblem, lifecycle};
use crate::{
    level::{Files, Origin, Report, disk::within, limits, text},
    world::{Compiled, Level},
};

/// How often the files of a level that failed to load are looked at again.
const RETRY_INTERVAL: Duration = Duration::from_millis(500);

bevy_reflect::impl_type_path!((in rayhold) Level);

impl Asset for Level {}

impl VisitAssetDependencies for Level {
    fn visit_dependencies(&self, _: &mut impl FnMut(UntypedAssetId)) {}
}

/// Does nothing in an app that has no asset server, or a second time.
pub(super) fn register(app: &mut App) {
    if !app.world().contains_resource::<AssetServer>() || app.world().contains_resource::<Failures>() {
        return;
    }
    let failures = Failures::default();
    app.init_asset::<Level>().register_asset_loader(LevelLoader(failures.clone())).insert_resource(failures);
    app.add_systems(
        PreUpdate,
        (report_failures, start_when_loaded, follow_edits).chain().after(bevy::asset::AssetTrackingSystems),
    );
    app.add_systems(PreUpdate, retry_failures.run_if(resource_exists::<Time<Real>>));
}

/// The level asset that was last asked for. Inserting it changes the level, once that has loaded.
///
/// When Bevy reloads the asset, the level starts again with the player where they stood. That takes Bevy's
/// `file_watcher` feature. A version with mistakes is reported as a [`LevelProblem`], and the last good one plays on.
#[derive(Resource, Clone, Debug)]
pub struct LevelHandle(pub Handle<Level>);

fn start_when_loaded(
    mut commands: Commands,
    handle: Option<Res<LevelHandle>>,
    levels: Res<Assets<Level>>,
    mut is_waiting: Local<bool>,
) {
    let Some(handle) = handle else { return };
    *is_waiting |= handle.is_changed();
    if *is_waiting && let Some(level) = levels.get(&handle.0).cloned() {
        *is_waiting = false;
        commands.queue(move |ecs: &mut World| lifecycle::start_level(ecs, level));
    }
}

/// Reloads the level that is being played. After a save has loaded or a load has failed, that is not the handle's.
fn follow_edits(
    mut commands: Commands,
    handle: Option<Res<LevelHandle>>,
    (server, levels): (Res<AssetServer>, Res<Assets<Level>>),
    current: Res<CurrentLevel>,
    mut events: MessageReader<AssetEvent<Level>>,
    mut followed: Local<Option<Handle<Level>>>,
) {
    let origin = &current.level.origin;
    let is_played = |handle: &&Handle<Level>| levels.get(*handle).is_some_and(|level| level.origin == *origin);
    *followed = match (handle.as_ref().map(|handle| &handle.0).filter(is_played), origin) {
        (Some(handle), _) => Some(handle.clone()),
        (None, Origin::Asset(path)) if server.watching_for_changes() => {
            let path = AssetPath::try_parse(path).ok().map(AssetPath::into_owned);
            let held = followed.take().filter(|held| held.path() == path.as_ref());
            held.or_else(|| Some(server.load(path?)))
        }
        (None, _) => None,
    };

    let Some(followed) = &*followed else { return events.clear() };
    let is_modified = events.read().filter(|event| event.is_modified(followed)).count() > 0;
    if is_modified
        && let Some(level) = levels.get(followed).cloned()
        && !Arc::ptr_eq(&current.level.world, &level.world)
    {
        commands.queue(move |ecs: &mut World| lifecycle::reload_level(ecs, level));
    }
}

/// A level that was read, and did not compile.
struct Failure {
    report: Report,
    /// Each file that it names, with a hash of what was found there.
    files: Vec<(String, Option<u64>)>,
}

/// Shared with the loader, as Bevy keeps neither the type of a loader's error nor the dependencies of a failed load.
#[derive(Resource, Clone, Default)]
struct Failures(Arc<Mutex<HashMap<AssetPath<'static>, Failure>>>);

impl Failures {
    fn lock(&self) -> std::sync::MutexGuard<'_, HashMap<AssetPath<'static>, Failure>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn report_failures(
    failures: Res<Failures>,
    mut events: MessageReader<AssetLoadFailedEvent<Level>>,
    mut problems: MessageWriter<LevelProblem>,
) {
    for event in events.read() {
        let known = failures.lock().get(&event.path).map(|failure| failure.report.clone());
        let unread = || Report::about(&event.path.to_string(), event.error.to_string());
        problems.write(LevelProblem(known.unwrap_or_else(unread)));
    }
}

/// Loads a level again once an image that it lacked is there, or an included file has been mended.
fn retry_failures(failures: Res<Failures>, server: Res<AssetServer>, time: Res<Time<Real>>, mut due: Local<Duration>) {
    if !server.watching_for_changes() || time.elapsed() < *due {
        return;
    }
    *due = time.elapsed() + RETRY_INTERVAL;
    failures.lock().retain(|path, failure| {
        let files = ServerFiles { server: server.clone(), level: path.clone() };
        let has_changed = |(name, hash): &(String, _)| hash_of(&files.read(name, u64::MAX)) != *hash;
        if server.get_path_id(path).is_none() {
            return false;
        }
        if failure.files.iter().any(has_changed) {
            failure.files.clear();
            server.reload(path.clone());
        }
        true
    });
}

fn hash_of(read: &io::Result<Vec<u8>>) -> Option<u64> {
    Some(BuildHasherDefault::<DefaultHasher>::default().hash_one(read.as_ref().ok()?))
}

#[derive(TypePath)]
struct LevelLoader(Failures);

impl AssetLoader for LevelLoader {
    type Asset = Level;
    type Settings = ();
    type Error = Report;

    async fn load(&self, reader: &mut dyn Reader, _: &(), context: &mut LoadContext<'_>) -> Result<Level, Report> {
        let path = context.path().clone();
        let origin = Origin::Asset(path.to_string());
        self.0.lock().remove(&path);
        let mut bytes = Vec::new();
        let read = reader.read_to_end(&mut bytes).await.and_then(|_| within(bytes, limits::FILE_BYTES));
        let bytes = read.map_err(|cause| Report::about(&path.to_string(), format!("cannot read {path}: {cause}")))?;
        let text = text::decode(&bytes);

        // Compiling cannot wait for a file. So it is tried with what has been fetched, and says what else it wants.
        let mut fetched = Fetched(HashMap::default(), origin.clone());
        let compiled = loop {
            let compiled = Compiled::with_files(origin.clone(), &text, &fetched);
            let before = fetched.0.len();
            for name in &compiled.dependencies {
                if !fetched.0.contains_key(name) {
                    let read = context.read_asset_bytes(beside(&path, name)).await.map_err(explain);
                    fetched.0.insert(name.clone(), read);
                }
            }
            if fetched.0.len() == before {
                break compiled;
            }
        };
        compiled.into_level().inspect_err(|report| {
            let files = fetched.0.iter().map(|(name, read)| (name.clone(), hash_of(read))).collect();
            self.0.lock().insert(path, Failure { report: report.clone(), files });
        })
    }

    /// Any name will do where the type is known, as it is for a `Handle<Level>`. Other RON loaders keep `.ron`.
    fn extensions(&self) -> &[&str] {
        &["level.ron"]
    }
}

/// The asset that a path in a level refers to.
fn beside(level: &AssetPath, name: &str) -> AssetPath<'static> {
    level.resolve_embed(&AssetPath::from_path_buf(name.replace('\\', "/").into()))
}

fn explain(error: ReadAssetBytesError) -> io::Error {
    match error {
        ReadAssetBytesError::AssetReaderError(AssetReaderError::NotFound(_)) => {
            io::Error::other("there is no such file")
        }
        error => io::Error::other(error.to_string()),
    }
}

/// The files that have been read so far, and the level that names them.
struct Fetched(HashMap<String, io::Result<Vec<u8>>>, Origin);

impl Files for Fetched {
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        match self.0.get(name) {
            Some(Ok(bytes)) => within(bytes.clone(), limit),
            Some(Err(cause)) => Err(io::Error::other(cause.to_string())),
            None => Err(io::ErrorKind::WouldBlock.into()),
        }
    }

    fn has(&self, name: &str) -> bool {
        self.1.files().has(name)
    }
}

/// The files beside a level asset, read from its source there and then.
pub(super) struct ServerFiles {
    server: AssetServer,
    level: AssetPath<'static>,
}

impl ServerFiles {
    pub fn beside(origin: &Origin, ecs: &World) -> Option<Self> {
        let Origin::Asset(path) = origin else { return None };
        let level = AssetPath::try_parse(path).ok()?.into_owned();
        Some(Self { server: ecs.get_resource::<AssetServer>()?.clone(), level })
    }
}

impl Files for ServerFiles {
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        let path = beside(&self.level, name);
        let source = self.server.get_source(path.source()).map_err(io::Error::other)?;
        block_on(async {
            let mut bytes = Vec::new();
            let mut reader = source.reader().read(path.path()).await.map_err(|error| explain(error.into()))?;
            reader.read_to_end(&mut bytes).await?;
            within(bytes, limit)
        })
    }

    fn has(&self, name: &str) -> bool {
        Origin::Asset(self.level.to_string()).files().has(name)
    }
}
