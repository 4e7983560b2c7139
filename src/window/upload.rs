//! Sends the CPU frame to its GPU texture.
//!
//! An `Image` asset that held the pixels would be cloned into the render world on every change. Ours holds none:
//! the frame goes straight to the queue, and only when it has been repainted.

use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::{
        Extract, Render, RenderApp, RenderSystems,
        render_asset::RenderAssets,
        render_resource::{Extent3d, TexelCopyBufferLayout, TextureDimension, TextureFormat, TextureId},
        renderer::RenderQueue,
        texture::GpuImage,
    },
};

use super::screen::{Screen, SharedFrame};

pub(super) fn plugin(app: &mut App) {
    let image = app.world().resource::<Assets<Image>>().reserve_handle();
    app.insert_resource(Surface { image, size: UVec2::ZERO });
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(ExtractSchedule, extract);
        render_app
            .add_systems(Render, upload.in_set(RenderSystems::PrepareResources).run_if(resource_exists::<Upload>));
    }
}

/// The texture that shows the frame. Each of its rows is one of the frame's columns.
#[derive(Resource)]
pub(super) struct Surface {
    image: Handle<Image>,
    size: UVec2,
}

fn extent(frame: UVec2) -> Extent3d {
    Extent3d { width: frame.y, height: frame.x, depth_or_array_layers: 1 }
}

impl Surface {
    /// The texture, made anew if the frame's size has changed.
    pub fn fit(&mut self, size: UVec2, images: &mut Assets<Image>) -> Result<AssetId<Image>> {
        if std::mem::replace(&mut self.size, size) != size {
            let format = TextureFormat::Rgba8UnormSrgb;
            let image = Image::new_uninit(extent(size), TextureDimension::D2, format, RenderAssetUsages::all());
            images.insert(&self.image, Image { sampler: ImageSampler::nearest(), ..image })?;
        }
        Ok(self.image.id())
    }
}

#[derive(Resource)]
struct Upload {
    image: AssetId<Image>,
    frame: SharedFrame,
    repaints: u64,
}

fn extract(mut commands: Commands, surface: Extract<Res<Surface>>, screen: Extract<Res<Screen>>) {
    commands.insert_resource(Upload {
        image: surface.image.id(),
        frame: screen.frame.clone(),
        repaints: screen.repaints,
    });
}

fn upload(
    upload: Res<Upload>,
    images: Res<RenderAssets<GpuImage>>,
    queue: Res<RenderQueue>,
    mut sent: Local<Option<(TextureId, u64)>>,
) {
    let frame = upload.frame.lock();
    let size = extent(frame.size());
    if let Some(image) = images.get(upload.image).filter(|image| image.texture_descriptor.size == size)
        && sent.replace((image.texture.id(), upload.repaints)) != *sent
    {
        let (bytes, stride) = frame.columns();
        let layout = TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        queue.write_texture(image.texture.as_image_copy(), bytes, layout, size);
    }
}
