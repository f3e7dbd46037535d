/* Drawing into memory, so that a window and a screenshot get the very same pixels. Lengths are in
 * points, of which a window has at least 1280 by 720 whatever its size in pixels. */
#pragma once

#include <stdbool.h>

#include "emu/panel/fonts.h"

typedef uint32_t Colour; /* 0xRRGGBB */

typedef struct {
    float x, y;
} Point;

typedef struct {
    float x, y, width, height;
} Box;

/* A copy draws on the same pixels, with its own scale and limits. */
typedef struct {
    Colour *pixels;
    int width, height;
    Fonts *fonts;
    float scale;                  /* pixels to a point */
    Point origin;                 /* in pixels */
    int left, top, right, bottom; /* the pixels that may be drawn on */
} Canvas;

Canvas canvas_clipped(const Canvas *canvas, Box box);
/* The result's (0, 0) is at `origin`, and all is `zoom` times as large. */
Canvas canvas_zoomed(const Canvas *canvas, Point origin, float zoom);
/* The part of a box that can be seen, in pixels. */
Box canvas_visible(const Canvas *canvas, Box box);

Box box_inset(Box box, float across, float down);
/* These take a strip off one side of a box, and give it. */
Box cut_top(Box *box, float height);
Box cut_bottom(Box *box, float height);
Box cut_left(Box *box, float width);
Box cut_right(Box *box, float width);
bool box_holds(Box box, Point point);

/* `share` of the first, and the rest of the second. */
Colour mix(Colour first, Colour second, float share);

void fill_box(const Canvas *canvas, Box box, float radius, Colour colour);
void outline_box(const Canvas *canvas, Box box, float radius, float thickness, Colour colour);
void fill_disc(const Canvas *canvas, Point centre, float radius, Colour colour);
void fill_polygon(const Canvas *canvas, const Point *corners, unsigned count, Colour colour);
void draw_line(const Canvas *canvas, Point from, Point to, float thickness, Colour colour);
void draw_arrowhead(const Canvas *canvas, Point from, Point tip, float size, Colour colour);

typedef struct {
    float thickness;
    Colour colour;
    bool dashed;
} Stroke;

/* A cubic Bezier curve. */
void draw_curve(const Canvas *canvas, const Point points[4], Stroke stroke);

typedef enum {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT
} Alignment;

typedef struct {
    Face face;
    float size;
    Colour colour;
    Alignment alignment;
} Style;

float measure_text(const Canvas *canvas, Style style, const char *text);
/* How many bytes of the text fit in a width. */
size_t fit_text(const Canvas *canvas, Style style, const char *text, float width);
/* One line, halfway down the box. What does not fit gives way to an ellipsis. */
void draw_text(const Canvas *canvas, Box box, Style style, const char *text);
/* The same at the left of a box, which loses the text's width and a gap. */
void flow_text(const Canvas *canvas, Box *box, Style style, const char *text, float gap);
