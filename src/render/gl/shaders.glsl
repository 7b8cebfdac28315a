// All shaders of the window, chosen by defines. `raster.rs` and `canvas.rs` do the same arithmetic
// for figures, and `programs.rs` puts the constants that they share before this text.

// Nearness from -32 to 32 cloud radii fills the depth buffer.
const float DEPTH_SPAN = 64.0;

#if defined(POINTS) || defined(SURFACE)
uniform sampler2D palette;
uniform float reveal;
uniform vec3 pending;

vec3 colour_of(float shade) {
    if (shade < 0.0) {
        int bits = int(-shade - 1.0);
        return vec3(bits >> 16, (bits >> 8) & 255, bits & 255) / 255.0;
    }
    float last = float(textureSize(palette, 0).x - 1);
    ivec2 entry = ivec2(min(shade, 1.0) * last + 0.5, 0);
    return shade > reveal ? pending : texelFetch(palette, entry, 0).rgb;
}

#ifdef VERTEX
uniform mat3 view_from_world;
uniform float convergence;
uniform vec2 middle_on_plane;
uniform vec2 clip_from_plane;
in vec3 position;
in float shade;

// Sets gl_Position, and returns how much perspective enlarges the point.
float place(float nearer_by) {
    vec3 in_view = view_from_world * position;
    float away = 1.0 - in_view.z * convergence;
    float depth = clamp(-2.0 * (in_view.z + nearer_by) / DEPTH_SPAN, -0.999, 0.999);
    vec2 in_clip = (in_view.xy / away - middle_on_plane) * clip_from_plane;
    // What is behind the eye goes beyond the far plane.
    gl_Position = away > NEAR_LIMIT ? vec4(in_clip, depth, 1.0) : vec4(0.0, 0.0, 2.0, 1.0);
    return 1.0 / max(away, NEAR_LIMIT);
}
#endif
#endif

#ifdef FRAGMENT
layout(location = 0) out vec4 result;
#endif

#if defined(POINTS) && defined(VERTEX)
uniform float radius;
flat out vec3 colour;

void main() {
    gl_PointSize = 2.0 * radius * place(shade < 0.0 ? OWN_COLOUR_LEAD : 0.0);
    colour = colour_of(shade);
}
#endif

#if defined(POINTS) && defined(FRAGMENT)
flat in vec3 colour;

void main() {
    vec2 offset = 2.0 * gl_PointCoord - 1.0;
    float rest = 1.0 - dot(offset, offset);
    if (rest < 0.0) discard;
    vec3 normal = vec3(offset.x, -offset.y, sqrt(rest));
    float brightness = 1.0 + POINT_RELIEF * (dot(normal, LIGHT_IN_VIEW) - LIGHT_IN_VIEW.z);
    result = vec4(colour * brightness, 1.0);
}
#endif

#if defined(SURFACE) && defined(VERTEX)
in vec3 normal;
out vec3 normal_in_view;
out float blended_shade;
out float has_own_colour;
out vec3 own_colour;

void main() {
    place(0.0);
    normal_in_view = view_from_world * normal;
    blended_shade = max(shade, 0.0);
    has_own_colour = float(shade < 0.0);
    own_colour = has_own_colour * colour_of(shade);
}
#endif

#if defined(SURFACE) && defined(FRAGMENT)
in vec3 normal_in_view;
in float blended_shade;
in float has_own_colour;
in vec3 own_colour;

void main() {
    vec3 colour = has_own_colour > 0.5
        ? own_colour / has_own_colour
        : colour_of(max(blended_shade, 0.0) / (1.0 - has_own_colour));
    float facing = abs(dot(normalize(normal_in_view), LIGHT_IN_VIEW));
    result = vec4(colour * (1.0 + SURFACE_RELIEF * (facing - NEUTRAL_FACING)), 1.0);
}
#endif

#if (defined(RESOLVE) || defined(COPY)) && defined(VERTEX)
in vec2 corner;
out vec2 uv;

void main() {
    uv = 0.5 * corner + 0.5;
    gl_Position = vec4(corner, 0.0, 1.0);
}
#endif

#if defined(RESOLVE) && defined(FRAGMENT)
uniform sampler2D colours;
uniform highp sampler2D depths;
uniform int samples;
uniform int reach;
uniform float scale;

float slope_to(ivec2 there, float depth) {
    float other = texelFetch(depths, clamp(there, ivec2(0), textureSize(depths, 0) - 1), 0).r;
    return clamp((depth - other) * DEPTH_SPAN * scale / float(reach), 0.0, EYE_DOME_STEEPEST);
}

void main() {
    vec4 sum = vec4(0.0);
    for (int index = 0; index < samples * samples; index++) {
        ivec2 here = ivec2(gl_FragCoord.xy) * samples + ivec2(index & 1, index >> 1);
        vec4 colour = texelFetch(colours, here, 0);
        if (reach > 0 && colour.a > 0.0) {
            float depth = texelFetch(depths, here, 0).r;
            float slopes = slope_to(here + ivec2(reach, 0), depth)
                + slope_to(here - ivec2(reach, 0), depth)
                + slope_to(here + ivec2(0, reach), depth)
                + slope_to(here - ivec2(0, reach), depth);
            colour.rgb /= 1.0 + EYE_DOME_STRENGTH * slopes / 4.0;
        }
        sum += colour;
    }
    result = sum / float(samples * samples);
}
#endif

#if defined(COPY) && defined(FRAGMENT)
uniform sampler2D colours;
in vec2 uv;

void main() {
    result = texture(colours, uv);
}
#endif
