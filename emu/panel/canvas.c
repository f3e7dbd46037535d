#include "emu/panel/canvas.h"

#include <math.h>

enum {
    CURVE_PIECES = 24,
    MOST_CORNERS = 8,
    SMALLEST_TEXT = 5, /* in pixels; smaller text is left out */
    TAB_SPACES = 4,
    ELLIPSIS = 0x2026,
    REPLACEMENT = 0xFFFD
};

static Point to_pixels(const Canvas *canvas, Point point)
{
    return (Point){canvas->origin.x + point.x * canvas->scale,
                   canvas->origin.y + point.y * canvas->scale};
}

/* Edges fall between pixels, which keeps them sharp. */
static Box snap(const Canvas *canvas, Box box)
{
    const Point first = to_pixels(canvas, (Point){box.x, box.y});
    const Point last = to_pixels(canvas, (Point){box.x + box.width, box.y + box.height});
    return (Box){roundf(first.x), roundf(first.y), roundf(last.x) - roundf(first.x),
                 roundf(last.y) - roundf(first.y)};
}

static Canvas clipped_to_pixels(const Canvas *canvas, Box box)
{
    Canvas part = *canvas;
    part.left = (int)CLAMP(floorf(box.x), canvas->left, canvas->right);
    part.top = (int)CLAMP(floorf(box.y), canvas->top, canvas->bottom);
    part.right = (int)CLAMP(ceilf(box.x + box.width), part.left, canvas->right);
    part.bottom = (int)CLAMP(ceilf(box.y + box.height), part.top, canvas->bottom);
    return part;
}

Canvas canvas_clipped(const Canvas *canvas, Box box)
{
    return clipped_to_pixels(canvas, snap(canvas, box));
}

Canvas canvas_zoomed(const Canvas *canvas, Point origin, float zoom)
{
    Canvas zoomed = *canvas;
    zoomed.origin = to_pixels(canvas, origin);
    zoomed.scale *= zoom;
    return zoomed;
}

Box canvas_visible(const Canvas *canvas, Box box)
{
    const Canvas part = canvas_clipped(canvas, box);
    return (Box){part.left, part.top, part.right - part.left, part.bottom - part.top};
}

Box box_inset(Box box, float across, float down)
{
    return (Box){box.x + across, box.y + down, box.width - 2 * across, box.height - 2 * down};
}

Box cut_top(Box *box, float height)
{
    box->y += height;
    box->height -= height;
    return (Box){box->x, box->y - height, box->width, height};
}

Box cut_bottom(Box *box, float height)
{
    box->height -= height;
    return (Box){box->x, box->y + box->height, box->width, height};
}

Box cut_left(Box *box, float width)
{
    box->x += width;
    box->width -= width;
    return (Box){box->x - width, box->y, width, box->height};
}

Box cut_right(Box *box, float width)
{
    box->width -= width;
    return (Box){box->x + box->width, box->y, width, box->height};
}

bool box_holds(Box box, Point point)
{
    return point.x >= box.x && point.x < box.x + box.width && point.y >= box.y &&
           point.y < box.y + box.height;
}

Colour mix(Colour first, Colour second, float share)
{
    const uint32_t own = (uint32_t)(share * 256 + 0.5F), other = 256 - own;
    return (((first & 0xFF00FF) * own + (second & 0xFF00FF) * other) >> 8 & 0xFF00FF) |
           (((first & 0xFF00) * own + (second & 0xFF00) * other) >> 8 & 0xFF00);
}

static void cover(const Canvas *canvas, int x, int y, Colour colour, float share)
{
    if (share > 0) {
        Colour *pixel = &canvas->pixels[(size_t)y * canvas->width + x];
        *pixel = share >= 1 ? colour : mix(colour, *pixel, share);
    }
}

static float length_of(float across, float down)
{
    return sqrtf(across * across + down * down);
}

/* How far a pixel's centre lies within a rounded box. */
static float depth_in_box(Box box, float radius, int x, int y)
{
    const float across = fabsf(x + 0.5F - box.x - box.width / 2) - box.width / 2 + radius;
    const float down = fabsf(y + 0.5F - box.y - box.height / 2) - box.height / 2 + radius;
    return radius - (across > 0 && down > 0 ? length_of(across, down) : MAX(across, down));
}

/* A thickness of 0 fills it. */
static void paint_box(const Canvas *canvas, Box box, float radius, float thickness, Colour colour)
{
    const Canvas part = clipped_to_pixels(canvas, box);
    radius = MIN(radius, MIN(box.width, box.height) / 2);
    const float rim = ceilf(MAX(radius, thickness)) + 1;
    const Canvas middle = clipped_to_pixels(&part, box_inset(box, rim, rim));
    for (int y = part.top; y < part.bottom; y++) {
        for (int x = part.left; x < part.right; x++) {
            if (x == middle.left && x < middle.right && y >= middle.top && y < middle.bottom) {
                for (; thickness == 0 && x < middle.right; x++) {
                    canvas->pixels[(size_t)y * canvas->width + x] = colour;
                }
                x = middle.right - 1;
                continue;
            }
            const float depth = depth_in_box(box, radius, x, y);
            const float inner = thickness > 0 ? thickness + 0.5F - depth : 1;
            cover(canvas, x, y, colour, MIN(depth + 0.5F, inner));
        }
    }
}

void fill_box(const Canvas *canvas, Box box, float radius, Colour colour)
{
    paint_box(canvas, snap(canvas, box), radius * canvas->scale, 0, colour);
}

void outline_box(const Canvas *canvas, Box box, float radius, float thickness, Colour colour)
{
    paint_box(canvas, snap(canvas, box), radius * canvas->scale,
              MAX(1, roundf(thickness * canvas->scale - 0.1F)), colour);
}

void fill_disc(const Canvas *canvas, Point centre, float radius, Colour colour)
{
    draw_line(canvas, centre, centre, 2 * radius, colour);
}

static float distance_to_segment(Point from, Point to, int x, int y)
{
    const Point along = {to.x - from.x, to.y - from.y};
    const Point off = {x + 0.5F - from.x, y + 0.5F - from.y};
    const float square = along.x * along.x + along.y * along.y;
    const float share = square > 0 ? CLAMP((off.x * along.x + off.y * along.y) / square, 0, 1) : 0;
    return length_of(off.x - share * along.x, off.y - share * along.y);
}

void draw_line(const Canvas *canvas, Point from, Point to, float thickness, Colour colour)
{
    from = to_pixels(canvas, from);
    to = to_pixels(canvas, to);
    const float reach = MAX(thickness * canvas->scale, 0.6F) / 2 + 0.5F;
    const Box span = {MIN(from.x, to.x), MIN(from.y, to.y), fabsf(to.x - from.x),
                      fabsf(to.y - from.y)};
    const Canvas part = clipped_to_pixels(canvas, box_inset(span, -reach, -reach));
    const float slope = span.height >= 1 ? (to.x - from.x) / (to.y - from.y) : 0;
    for (int y = part.top; y < part.bottom; y++) {
        Canvas row = part;
        if (slope != 0) {
            const float half = reach * (1 + fabsf(slope));
            const float crossing = from.x + (y + 0.5F - from.y) * slope;
            row = clipped_to_pixels(&part, (Box){crossing - half, y, 2 * half, 1});
        }
        for (int x = row.left; x < row.right; x++) {
            cover(canvas, x, y, colour, reach - distance_to_segment(from, to, x, y));
        }
    }
}

static float depth_in_polygon(const Point *corners, unsigned count, int x, int y)
{
    float nearest = INFINITY;
    bool inside = false;
    for (unsigned index = 0; index < count; index++) {
        const Point from = corners[index], to = corners[(index + 1) % count];
        nearest = fminf(nearest, distance_to_segment(from, to, x, y));
        inside ^= (from.y > y + 0.5F) != (to.y > y + 0.5F) &&
                  x + 0.5F < from.x + (y + 0.5F - from.y) * (to.x - from.x) / (to.y - from.y);
    }
    return inside ? nearest : -nearest;
}

void fill_polygon(const Canvas *canvas, const Point *corners, unsigned count, Colour colour)
{
    g_assert(count <= MOST_CORNERS);
    Point placed[MOST_CORNERS], least = {INFINITY, INFINITY}, most = {-INFINITY, -INFINITY};
    for (unsigned index = 0; index < count; index++) {
        placed[index] = to_pixels(canvas, corners[index]);
        least = (Point){MIN(least.x, placed[index].x), MIN(least.y, placed[index].y)};
        most = (Point){MAX(most.x, placed[index].x), MAX(most.y, placed[index].y)};
    }
    const Canvas part =
        clipped_to_pixels(canvas, (Box){least.x, least.y, most.x - least.x, most.y - least.y});
    for (int y = part.top; y < part.bottom; y++) {
        for (int x = part.left; x < part.right; x++) {
            cover(canvas, x, y, colour, depth_in_polygon(placed, count, x, y) + 0.5F);
        }
    }
}

void draw_arrowhead(const Canvas *canvas, Point from, Point tip, float size, Colour colour)
{
    const float share = size / MAX(length_of(tip.x - from.x, tip.y - from.y), 0.01F);
    const Point back = {(from.x - tip.x) * share, (from.y - tip.y) * share};
    const Point corners[] = {tip,
                             {tip.x + back.x - back.y / 2, tip.y + back.y + back.x / 2},
                             {tip.x + back.x + back.y / 2, tip.y + back.y - back.x / 2}};
    fill_polygon(canvas, corners, G_N_ELEMENTS(corners), colour);
}

static Point point_on_curve(const Point points[4], float share)
{
    const float rest = 1 - share;
    const float weights[] = {rest * rest * rest, 3 * rest * rest * share, 3 * rest * share * share,
                             share * share * share};
    Point point = {0};
    for (unsigned index = 0; index < 4; index++) {
        point.x += weights[index] * points[index].x;
        point.y += weights[index] * points[index].y;
    }
    return point;
}

void draw_curve(const Canvas *canvas, const Point points[4], Stroke stroke)
{
    const float dash = 5;
    const float length = length_of(points[3].x - points[0].x, points[3].y - points[0].y);
    const unsigned pieces =
        stroke.dashed ? (unsigned)CLAMP(length / dash, 5, 400) | 1 : CURVE_PIECES;
    for (unsigned piece = 0; piece < pieces; piece += 1 + stroke.dashed) {
        draw_line(canvas, point_on_curve(points, (float)piece / pieces),
                  point_on_curve(points, (float)(piece + 1) / pieces), stroke.thickness,
                  stroke.colour);
    }
}

static int pixel_size(const Canvas *canvas, Style style)
{
    return (int)MAX(1, roundf(style.size * canvas->scale));
}

/* Takes a character off the text, whatever its bytes are. */
static const Glyph *next_glyph(const Canvas *canvas, Style style, const char **text, int *advance)
{
    gunichar character = g_utf8_get_char_validated(*text, -1);
    const bool is_valid = g_unichar_validate(character);
    *text = is_valid ? g_utf8_next_char(*text) : *text + 1;
    const int times = character == '\t' ? TAB_SPACES : 1;
    character = !is_valid ? REPLACEMENT : g_unichar_iscntrl(character) ? ' ' : character;
    const Glyph *glyph =
        fonts_glyph(canvas->fonts, style.face, pixel_size(canvas, style), character);
    *advance = glyph->advance * times;
    return glyph;
}

static size_t fit_pixels(const Canvas *canvas, Style style, const char *text, float room,
                         int *width)
{
    const char *end = text;
    *width = 0;
    for (const char *next = text; *next; end = next) {
        int advance;
        next_glyph(canvas, style, &next, &advance);
        if (*width + advance > room + 1) {
            break;
        }
        *width += advance;
    }
    return end - text;
}

float measure_text(const Canvas *canvas, Style style, const char *text)
{
    int width;
    fit_pixels(canvas, style, text, INFINITY, &width);
    return width / canvas->scale;
}

size_t fit_text(const Canvas *canvas, Style style, const char *text, float width)
{
    int used;
    return fit_pixels(canvas, style, text, width * canvas->scale, &used);
}

static void draw_glyph(const Canvas *canvas, const Glyph *glyph, int pen, int baseline,
                       Colour colour)
{
    const int left = pen + glyph->left, top = baseline + glyph->top;
    const Canvas part = clipped_to_pixels(canvas, (Box){left, top, glyph->width, glyph->height});
    for (int y = part.top; y < part.bottom; y++) {
        for (int x = part.left; x < part.right; x++) {
            /* Light strokes are darkened, or a projector would wash them out. */
            const float share = glyph->coverage[(y - top) * glyph->width + x - left] / 255.0F;
            cover(canvas, x, y, colour, share * (1.3F - 0.3F * share));
        }
    }
}

void draw_text(const Canvas *canvas, Box box, Style style, const char *text)
{
    const int size = pixel_size(canvas, style);
    if (size < SMALLEST_TEXT || box.width <= 0) {
        return;
    }
    const float room = box.width * canvas->scale;
    const Glyph *ellipsis = NULL;
    int width;
    const char *end = text + fit_pixels(canvas, style, text, room, &width);
    if (*end) {
        ellipsis = fonts_glyph(canvas->fonts, style.face, size, ELLIPSIS);
        end = text + fit_pixels(canvas, style, text, room - ellipsis->advance, &width);
        width += ellipsis->advance;
    }
    const Point start = to_pixels(canvas, (Point){box.x, box.y + box.height / 2});
    const int baseline = (int)roundf(start.y + size * 0.35F);
    int pen = (int)roundf(start.x + (room - width) * style.alignment / 2);
    while (text < end) {
        int advance;
        draw_glyph(canvas, next_glyph(canvas, style, &text, &advance), pen, baseline, style.colour);
        pen += advance;
    }
    if (ellipsis && width <= room + 1) {
        draw_glyph(canvas, ellipsis, pen, baseline, style.colour);
    }
}

void flow_text(const Canvas *canvas, Box *box, Style style, const char *text, float gap)
{
    draw_text(canvas, *box, style, text);
    cut_left(box, measure_text(canvas, style, text) + gap);
}
