#import bevy_core_pipeline::fullscreen_vertex_shader::FullscreenVertexOutput

@group(0) @binding(0) var frame: texture_2d<f32>;
@group(0) @binding(1) var nearest: sampler;

@fragment
fn fragment(in: FullscreenVertexOutput) -> @location(0) vec4<f32> {
    // The frame is stored column by column, so each row of the texture is one column of the picture.
    return vec4(textureSample(frame, nearest, in.uv.yx).rgb, 1.0);
}
