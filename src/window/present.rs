//! Puts the CPU frame in the window, as the background of its 2D camera.
//!
//! An `Image` asset that held the pixels would be cloned into the render world on every change. So the frame goes
//! straight to the GPU's queue, and only when it has been repainted. One pass then draws it before all else.

use bevy::{
    asset::{load_internal_asset, uuid_handle},
    camera::{NormalizedRenderTarget, RenderTarget},
    core_pipeline::{Core2d, Core2dSystems, FullscreenShader, tonemapping::Tonemapping},
    platform::collections::HashMap,
    prelude::*,
    render::{
        Extract, Render, RenderApp, RenderSystems,
        camera::ExtractedCamera,
        render_resource::{binding_types::*, *},
        renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery},
        view::{ExtractedView, ViewTarget},
    },
    window::{PrimaryWindow, WindowRef},
};

use super::screen::{PictureOutput, RaycastView, Screen, SharedFrame};

const SHADER: Handle<Shader> = uuid_handle!("6f0f6a0e-3f0b-4d53-9d0c-7a1c5b8e2f41");

pub(super) fn plugin(app: &mut App) {
    let Some(render_app) = app.get_sub_app_mut(RenderApp) else { return };
    render_app.init_resource::<Pipelines>();
    render_app.add_systems(ExtractSchedule, extract);
    render_app.add_systems(Render, (upload, prepare_pipelines).in_set(RenderSystems::PrepareResources));
    render_app.add_systems(Core2d, draw.after(Core2dSystems::Prepass).before(Core2dSystems::MainPass));
    load_internal_asset!(app, SHADER, "present.wgsl", Shader::from_wgsl);
    app.add_systems(PostStartup, spawn_camera);
    app.add_systems(First, spawn_camera.run_if(resource_changed::<RaycastView>));
}

/// Whether a camera starts from an empty window. One that draws over another, or in a corner, gets no picture.
fn has_background(has_viewport: bool, clear_color: ClearColorConfig) -> bool {
    !has_viewport && !matches!(clear_color, ClearColorConfig::None)
}

fn spawn_camera(
    mut commands: Commands,
    view: Res<RaycastView>,
    cameras: Query<(&Camera, &RenderTarget, Has<Camera2d>)>,
) {
    let will_do = |(camera, target, is_2d): (&Camera, &RenderTarget, bool)| {
        let can_show_picture = is_2d && has_background(camera.viewport.is_some(), camera.clear_color);
        // With the picture in an image, a camera is needed only for the UI, and any will serve.
        let is_enough = can_show_picture || view.output != PictureOutput::Window;
        matches!(target, RenderTarget::Window(WindowRef::Primary)) && is_enough
    };
    if !cameras.iter().any(will_do) {
        // The picture is finished when it arrives. Multisampling and tone mapping would only slow it down.
        commands.spawn((Camera2d, Camera { order: -1, ..default() }, Msaa::Off, Tonemapping::None));
    }
}

/// What is to be shown in this frame.
#[derive(Resource)]
struct Picture {
    frame: SharedFrame,
    repaints: u64,
    window: Entity,
    /// In the window's pixels.
    rect: Rect,
}

fn extract(mut commands: Commands, screen: Extract<Res<Screen>>, windows: Extract<Query<Entity, With<PrimaryWindow>>>) {
    match screen.shown_in.zip(windows.single().ok()) {
        Some((rect, window)) => {
            commands.insert_resource(Picture { frame: screen.frame.clone(), repaints: screen.repaints, window, rect });
        }
        None => commands.remove_resource::<Picture>(),
    }
}

#[derive(Resource)]
struct GpuFrame {
    texture: Texture,
    bind_group: BindGroup,
    /// The repaint that it holds.
    repaints: u64,
}

fn layout() -> BindGroupLayoutDescriptor {
    let entries = (texture_2d(TextureSampleType::Float { filterable: true }), sampler(SamplerBindingType::Filtering));
    BindGroupLayoutDescriptor::new(
        "raycast_frame",
        &BindGroupLayoutEntries::sequential(ShaderStages::FRAGMENT, entries),
    )
}

fn upload(
    mut commands: Commands,
    picture: If<Res<Picture>>,
    current: Option<ResMut<GpuFrame>>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    cache: Res<PipelineCache>,
) {
    let frame = picture.frame.lock();
    let size = Extent3d { width: frame.height(), height: frame.width(), depth_or_array_layers: 1 };
    let send_to = |texture: &Texture| {
        let (bytes, stride) = frame.columns();
        let layout = TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(stride), rows_per_image: None };
        queue.write_texture(texture.as_image_copy(), bytes, layout, size);
    };
    if let Some(mut current) = current.filter(|current| current.texture.size() == size) {
        if current.repaints != picture.repaints {
            current.repaints = picture.repaints;
            send_to(&current.texture);
        }
        return;
    }
    let texture = device.create_texture(&TextureDescriptor {
        label: Some("raycast_frame"),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format: TextureFormat::Rgba8UnormSrgb,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        view_formats: &[],
    });
    send_to(&texture);
    let view = texture.create_view(&default());
    let nearest = device.create_sampler(&default());
    let entries = BindGroupEntries::sequential((&view, &nearest));
    let bind_group = device.create_bind_group("raycast_frame", &cache.get_bind_group_layout(&layout()), &entries);
    commands.insert_resource(GpuFrame { texture, bind_group, repaints: picture.repaints });
}

/// By the format and the sample count of what they draw into, as a game's own camera may have any.
#[derive(Resource, Default)]
struct Pipelines(HashMap<(TextureFormat, u32), CachedRenderPipelineId>);

fn prepare_pipelines(
    mut pipelines: ResMut<Pipelines>,
    cache: Res<PipelineCache>,
    fullscreen: Res<FullscreenShader>,
    views: Query<(&ExtractedView, &Msaa), With<Camera2d>>,
) {
    for (view, msaa) in &views {
        pipelines.0.entry((view.target_format, msaa.samples())).or_insert_with(|| {
            let target = ColorTargetState { format: view.target_format, blend: None, write_mask: ColorWrites::ALL };
            cache.queue_render_pipeline(RenderPipelineDescriptor {
                label: Some("raycast_frame".into()),
                layout: vec![layout()],
                vertex: fullscreen.to_vertex_state(),
                fragment: Some(FragmentState { shader: SHADER, targets: vec![Some(target)], ..default() }),
                multisample: MultisampleState { count: msaa.samples(), ..default() },
                ..default()
            })
        });
    }
}

fn draw(
    view: ViewQuery<(&ExtractedCamera, &ExtractedView, &ViewTarget, &Msaa)>,
    picture: If<Res<Picture>>,
    frame: If<Res<GpuFrame>>,
    pipelines: Res<Pipelines>,
    cache: Res<PipelineCache>,
    mut context: RenderContext,
) {
    let (camera, view, target, msaa) = view.into_inner();
    let is_window = matches!(&camera.target, Some(NormalizedRenderTarget::Window(it)) if it.entity() == picture.window);
    // The window may have shrunk since the picture was placed.
    let window_size = camera.physical_target_size.unwrap_or_default().as_vec2();
    let rect = Rect::from_corners(picture.rect.min.round(), picture.rect.max.round());
    let rect = rect.intersect(Rect::from_corners(Vec2::ZERO, window_size));
    if !is_window || !has_background(camera.viewport.is_some(), camera.clear_color) || rect.is_empty() {
        return;
    }
    let pipeline = pipelines.0.get(&(view.target_format, msaa.samples()));
    let Some(pipeline) = pipeline.and_then(|&id| cache.get_render_pipeline(id)) else { return };

    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("raycast_frame"),
        color_attachments: &[Some(target.get_color_attachment())],
        ..default()
    });
    pass.set_viewport(rect.min.x, rect.min.y, rect.width(), rect.height(), 0.0, 1.0);
    pass.set_render_pipeline(pipeline);
    pass.set_bind_group(0, &frame.bind_group, &[]);
    pass.draw(0..3, 0..1);
}
