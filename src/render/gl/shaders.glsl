// All shaders of the window, chosen by defines. `shading.rs`, `raster.rs` and `canvas.rs` do the
// same arithmetic for figures, and `programs.rs` puts the constants that they share before this.

#if defined(POINTS) || defined(SURFACE)
uniform sampler2D palette;
uniform float reveal;
uniform vec3 pending;
uniform float relief;
uniform float gloss;
uniform float shadow;

// The sixteenth power, by squaring.
float glint(vec3 normal) {
    float power = max(dot(normal, GLINT_IN_VIEW), 0.0);
    power *= power;
    power *= power;
    power *= power;
    return power * power;
}

vec3 own_colour_of(float shade) {
    int bits = int(-shade - 1.0);
    return vec3(bits >> 16, (bits >> 8) & 255, bits & 255) / 255.0;
}

vec3 colour_on_bar(float shade) {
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

// Sets gl_Position, and returns how much perspective enlarges the point.
float place(vec3 in_view, float nearer_by) {
    float away = 1.0 - in_view.z * convergence;
    float growth = 1.0 / max(away, NEAR_LIMIT);
    float depth = clamp(-2.0 * (in_view.z * growth + nearer_by) / DEPTH_SPAN, -0.999, 0.999);
    vec2 in_clip = (in_view.xy * growth - middle_on_plane) * clip_from_plane;
    // What is behind the eye goes beyond the far plane.
    gl_Position = away > NEAR_LIMIT ? vec4(in_clip, depth, 1.0) : vec4(0.0, 0.0, 1e6, 1.0);
    return growth;
}
#endif
#endif

#ifdef FRAGMENT
layout(location = 0) out vec4 result;

vec3 contrasted(vec3 colour, float share) {
    return mix(colour, vec3(dot(colour, LIGHTNESS_OF_CHANNELS) < MIDDLE_LIGHTNESS), share);
}
#endif

#if defined(POINTS) && defined(VERTEX)
uniform float radius;
// A point that is wider than OpenGL's largest sprite is drawn as so many tiles a side.
uniform int tiles;
uniform float largest_radius;
uniform vec2 clip_from_pixels;
in float shade;
flat out vec3 colour;
// The middle of this tile, with y down, and half its side, in the point's radii.
flat out vec3 tile;

void main() {
    bool has_own_colour = shade < 0.0;
    vec3 in_view = view_from_world * position;
    float growth = place(in_view, has_own_colour ? OWN_COLOUR_LEAD : 0.0);
    float own_radius = min(radius * growth, largest_radius);
    vec2 cell = vec2(gl_InstanceID % tiles, gl_InstanceID / tiles);
    tile.xy = (2.0 * cell + 1.0) / float(tiles) - 1.0;
    tile.z = tiles == 1 ? 1.0 : 1.0 / float(tiles) + TILE_OVERLAP / own_radius;
    gl_Position.xy += vec2(tile.x, -tile.y) * own_radius * clip_from_pixels;
    gl_PointSize = 2.0 * own_radius * tile.z;
    colour = has_own_colour ? own_colour_of(shade) : colour_on_bar(max(shade, 0.0));
    colour *= 1.0 + shadow * clamp(in_view.z * growth, -1.0, 1.0);
}
#endif

#if defined(POINTS) && defined(FRAGMENT)
flat in vec3 colour;
flat in vec3 tile;

void main() {
    vec2 offset = tile.xy + tile.z * (2.0 * gl_PointCoord - 1.0);
    float rest = 1.0 - dot(offset, offset);
    if (rest < 0.0) discard;
    vec3 normal = vec3(offset.x, -offset.y, sqrt(rest));
    float brightness = 1.0 + relief * (dot(normal, LIGHT_IN_VIEW) - LIGHT_IN_VIEW.z);
    result = vec4(mix(colour * brightness, vec3(1.0), gloss * glint(normal)), 1.0);
}
#endif

#if defined(SURFACE) && defined(VERTEX)
in vec3 normal;
in vec2 openness;
// The shade, the own share and the own shade.
in vec3 tint;
out vec4 place_and_shade;
out vec4 own_colour_and_share;
out vec3 blended_normal;
out vec2 blended_openness;

void main() {
    vec3 in_view = view_from_world * position;
    place(in_view, 0.0);
    place_and_shade = vec4(in_view, tint.x);
    own_colour_and_share = vec4(own_colour_of(tint.z), tint.y);
    blended_normal = view_from_world * normal;
    blended_openness = openness;
}
#endif

#if defined(SURFACE) && defined(FRAGMENT)
// The level at the bar's start, and the levels along the bar; none without isolines.
uniform vec2 levels;
uniform float isoline_width;
in vec4 place_and_shade;
in vec4 own_colour_and_share;
in vec3 blended_normal;
in vec2 blended_openness;

float slope_of(float value) {
    return length(vec2(dFdx(value), dFdy(value)));
}

vec3 with_isoline(vec3 colour, float shade) {
    float level = levels.x + shade * levels.y;
    float slope = max(slope_of(place_and_shade.w) * levels.y, 1e-12);
    float cover = clamp(0.5 * isoline_width + 0.5 - abs(level - round(level)) / slope, 0.0, 1.0);
    float room = min(1.0 / (slope * isoline_width * CLOSEST_ISOLINES), 1.0);
    bool is_drawn = slope > 1e-12 && shade >= FIRST_ISOLINE && shade < min(LAST_ISOLINE, reveal);
    vec3 under_line = colour_on_bar(max((round(level) - levels.x) / max(levels.y, 1e-12), 0.0));
    vec3 line = contrasted(under_line, ISOLINE_CONTRAST);
    return mix(colour, line, is_drawn ? cover * room * room : 0.0);
}

vec3 lit(vec3 colour) {
    vec3 facing = normalize(cross(dFdx(place_and_shade.xyz), dFdy(place_and_shade.xyz)));
    bool is_front = dot(blended_normal, facing) >= 0.0;
    vec3 seen = is_front ? blended_normal : -blended_normal;
    vec3 normal = normalize(seen + facing * (1.0 - length(seen)));
    float openness = is_front ? blended_openness.x : blended_openness.y;
    float direct = 1.0 + relief * (dot(normal, LIGHT_IN_VIEW) - NEUTRAL_FACING);
    float ambient = 1.0 - shadow * (1.0 - openness);
    return mix(colour * direct * ambient, vec3(1.0), gloss * glint(normal) * openness);
}

void main() {
    float shade = max(place_and_shade.w, 0.0);
    vec3 colour = with_isoline(colour_on_bar(shade), shade);
    float own_share = own_colour_and_share.a;
    float cover = clamp((own_share - 0.5) / max(slope_of(own_share), 1e-6) + 0.5, 0.0, 1.0);
    result = vec4(lit(mix(colour, own_colour_and_share.rgb, cover)), 1.0);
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
// Where this is 0, the depth cue is eye-dome light.
uniform float outline_contrast;

float depth_at(ivec2 there) {
    return texelFetch(depths, clamp(there, ivec2(0), textureSize(depths, 0) - 1), 0).r;
}

vec3 with_depth_cue(vec3 colour, ivec2 here) {
    ivec2 step = ivec2(reach, 0);
    vec4 around = vec4(
        depth_at(here + step), depth_at(here - step),
        depth_at(here + step.yx), depth_at(here - step.yx));
    vec4 slopes = (texelFetch(depths, here, 0).r - around) * DEPTH_SPAN * scale / float(reach);
    if (outline_contrast > 0.0) {
        float bend = -min(slopes.x + slopes.y, slopes.z + slopes.w) / OUTLINE_BEND;
        return contrasted(colour, outline_contrast * clamp(bend - 1.0, 0.0, 1.0));
    }
    float upwards = dot(clamp(slopes, 0.0, EYE_DOME_STEEPEST), vec4(0.25));
    return colour / (1.0 + EYE_DOME_STRENGTH * upwards);
}

void main() {
    vec4 sum = vec4(0.0);
    for (int index = 0; index < samples * samples; index++) {
        ivec2 here = ivec2(gl_FragCoord.xy) * samples + ivec2(index & 1, index >> 1);
        vec4 colour = texelFetch(colours, here, 0);
        if (reach > 0 && colour.a > 0.0) {
            colour.rgb = with_depth_cue(colour.rgb, here);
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
