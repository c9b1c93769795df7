package org.swarmloc.analysis.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.locationtech.jts.geom.Envelope;
import org.swarmloc.estimators.site.Position;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Markup;

/** Lines on two axes that fit themselves to what is drawn. Sizes are in the SVG's own pixels. */
public final class Chart {
  private static final int LEFT = 52;
  private static final int RIGHT = 16;
  private static final int TOP = 8;
  private static final int BOTTOM = 42;
  private static final int X_SPACING = 56;
  private static final int Y_SPACING = 34;
  private static final int PLAN_WIDTH = 1040;

  /** More names of anchors than this would hide the plan. */
  private static final int MAX_NAMES = 40;

  /** Room around the data, as a share of its extent. */
  private static final double PADDING = 0.04;

  /** The same, where a line of text has to fit. */
  private static final double HEADROOM = 0.12;

  /** The least extent of an axis, so that a single point has one. */
  private static final double MIN_SPAN = 0.01;

  /** A point this near to the last one drawn adds bytes and nothing to see. */
  private static final double MIN_STEP = 0.7;

  private record Stroke(Pen pen, List<List<Position>> paths, String tooltip) {}

  private record Mark(Position at, String name) {}

  private record Span(double from, double to, String name) {}

  private final String title;
  private final String xLabel;
  private final int width;
  private final int height;
  private final boolean isMap;
  private final Envelope extent = new Envelope();
  private final List<Stroke> strokes = new ArrayList<>();
  private final List<Mark> marks = new ArrayList<>();
  private final List<Span> spans = new ArrayList<>();
  private final StringBuilder legend = new StringBuilder();
  private double headroom = PADDING;

  private Chart(String title, String xLabel, int width, int height, boolean isMap) {
    this.title = title;
    this.xLabel = xLabel;
    this.width = width;
    this.height = height;
    this.isMap = isMap;
  }

  /** As wide as the page. The title names the y axis, which includes zero. */
  public static Chart wide(String title, String xLabel) {
    return new Chart(title, xLabel, 1040, 320, false);
  }

  /** Half as wide as the page. The title names the y axis, which includes zero. */
  public static Chart square(String title, String xLabel) {
    return new Chart(title, xLabel, 500, 360, false);
  }

  /** Half as wide as the page, with a metre equally long on both axes. */
  public static Chart map(String title) {
    return new Chart(title, "x, m", 500, 420, true);
  }

  /** As wide as the page, and to scale, showing all of an area with its anchors' names. */
  public static Chart plan(String title, Envelope area) {
    double tall = (PLAN_WIDTH - LEFT - RIGHT) * area.getHeight() / area.getWidth() + TOP + BOTTOM;
    var chart =
        new Chart(title, "x, m", PLAN_WIDTH, (int) Math.max(240, Math.min(tall, 760)), true);
    chart.extent.expandToInclude(area);
    return chart;
  }

  /** Fills polygons, and names the fill in the legend. */
  public Chart shade(Pen pen, List<List<Position>> polygons, String name) {
    strokes.add(new Stroke(pen, polygons, name));
    legend.append(
        ("<span><svg width=\"28\" height=\"16\"><path class=\"" + pen.classes())
            + ("\" d=\"M0 0h28v16H0z\"/></svg>" + Markup.escape(name) + "</span>"));
    return this;
  }

  /** A line through finite points; a single point is a dot. */
  public Chart line(Pen pen, List<Position> points) {
    points.forEach(point -> extent.expandToInclude(point.x(), point.y()));
    strokes.add(new Stroke(pen, List.of(points), ""));
    return this;
  }

  /** Shades a stretch of the x axis, such as the time of a fault. */
  public Chart span(double from, double to, String name) {
    spans.add(new Span(from, to, name));
    return this;
  }

  /** Leaves room above the lines for the names of spans. */
  public Chart headroom() {
    headroom = HEADROOM;
    return this;
  }

  public Chart legend(Pen pen, String name) {
    legend.append(
        "<span><i class=\"" + pen.classes() + "\"></i>" + Markup.escape(name) + "</span>");
    return this;
  }

  /** A part of the plan. It does not widen the axes: a track in one room is shown large. */
  void backdrop(Pen pen, List<List<Position>> paths, String tooltip) {
    strokes.add(new Stroke(pen, paths, tooltip));
  }

  /** The same, under all that is drawn so far. */
  void underlay(Pen pen, List<List<Position>> paths) {
    strokes.add(0, new Stroke(pen, paths, ""));
  }

  void mark(Position at, String name) {
    marks.add(new Mark(at, name));
  }

  String html() {
    Envelope view = view();
    var x = new Axis(view.getMinX(), view.getMaxX(), LEFT, width - RIGHT);
    var y = new Axis(view.getMinY(), view.getMaxY(), height - BOTTOM, TOP);
    var svg = new StringBuilder();
    svg.append(
        String.format(
            Locale.ROOT,
            "<figure class=\"%s\"><figcaption>%s</figcaption>",
            isPlan() ? "wide plan" : width > 2 * height ? "wide" : "half",
            Markup.escape(title)));
    svg.append(
        String.format(
            Locale.ROOT,
            "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n",
            width,
            height,
            Markup.escape(title)));
    drawAxes(svg, x, y);
    // An inner svg clips to its box, and needs no id that is unique in the page.
    svg.append(
        String.format(
            Locale.ROOT,
            "<svg x=\"%1$d\" y=\"%2$d\" width=\"%3$d\" height=\"%4$d\" viewBox=\"%1$d %2$d %3$d %4$d\">\n",
            LEFT,
            TOP,
            width - LEFT - RIGHT,
            height - TOP - BOTTOM));
    for (Span span : spans) {
      double left = x.pixel(span.from());
      svg.append(
          String.format(
              Locale.ROOT,
              "<rect class=\"span\" x=\"%.1f\" width=\"%.1f\" height=\"%d\"/><text x=\"%.1f\" y=\"%d\">%s</text>\n",
              left,
              Math.max(1, x.pixel(span.to()) - left),
              height,
              left + 4,
              TOP + 14,
              Markup.escape(span.name())));
    }
    strokes.forEach(stroke -> drawStroke(svg, stroke, x, y, view));
    for (Mark mark : marks) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<path class=\"anchor\" d=\"M%.1f %.1fm0 -5l5 9h-10z\"><title>%s</title></path>\n",
              x.pixel(mark.at().x()),
              y.pixel(mark.at().y()),
              Markup.escape(mark.name())));
      if (isPlan() && marks.size() <= MAX_NAMES) {
        double across = x.pixel(mark.at().x());
        boolean onLeft = across > 0.85 * width;
        svg.append(
            String.format(
                Locale.ROOT,
                "<text class=\"name%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n",
                onLeft ? " y" : "",
                across + (onLeft ? -8 : 8),
                y.pixel(mark.at().y()),
                Markup.escape(mark.name())));
      }
    }
    svg.append("</svg></svg>");
    return svg + (legend.isEmpty() ? "" : "<p class=\"legend\">" + legend + "</p>") + "</figure>\n";
  }

  private boolean isPlan() {
    return isMap && width == PLAN_WIDTH;
  }

  Envelope view() {
    Envelope view = extent.isNull() ? new Envelope(0, 1, 0, 1) : new Envelope(extent);
    if (!isMap) {
      double top = Math.max(view.getMaxY(), MIN_SPAN) * (1 + headroom);
      return new Envelope(
          view.getMinX(),
          Math.max(view.getMaxX(), view.getMinX() + MIN_SPAN),
          Math.min(view.getMinY(), 0),
          top);
    }
    // Anchors near the track explain its errors, so they are kept in sight.
    var near = new Envelope(view);
    near.expandBy(Math.max(view.maxExtent(), 1));
    marks.stream()
        .map(Mark::at)
        .filter(at -> near.contains(at.x(), at.y()))
        .forEach(at -> view.expandToInclude(at.x(), at.y()));
    double across = width - LEFT - RIGHT;
    double up = height - TOP - BOTTOM;
    double perPixel =
        (1 + 2 * PADDING)
            * Math.max(Math.max(view.getWidth() / across, view.getHeight() / up), 1 / up);
    view.expandBy(
        (perPixel * across - view.getWidth()) / 2, (perPixel * up - view.getHeight()) / 2);
    return view;
  }

  private void drawAxes(StringBuilder svg, Axis x, Axis y) {
    for (double tick : x.ticks(X_SPACING)) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<path class=\"grid\" d=\"M%1$.1f %2$dV%3$d\"/><text class=\"x\" x=\"%1$.1f\" y=\"%4$d\">%5$s</text>\n",
              x.pixel(tick),
              TOP,
              height - BOTTOM,
              height - BOTTOM + 16,
              x.label(tick, X_SPACING)));
    }
    int spacing = isMap ? X_SPACING : Y_SPACING;
    for (double tick : y.ticks(spacing)) {
      svg.append(
          String.format(
              Locale.ROOT,
              "<path class=\"grid\" d=\"M%2$d %1$.1fH%3$d\"/><text class=\"y\" x=\"%4$d\" y=\"%1$.1f\">%5$s</text>\n",
              y.pixel(tick),
              LEFT,
              width - RIGHT,
              LEFT - 6,
              y.label(tick, spacing)));
    }
    svg.append(
        String.format(
            Locale.ROOT,
            "<text class=\"x\" x=\"%d\" y=\"%d\">%s</text>\n",
            (LEFT + width - RIGHT) / 2,
            height - 6,
            Markup.escape(xLabel)));
  }

  private static void drawStroke(StringBuilder svg, Stroke stroke, Axis x, Axis y, Envelope view) {
    var bounds = new Envelope();
    stroke
        .paths()
        .forEach(path -> path.forEach(point -> bounds.expandToInclude(point.x(), point.y())));
    if (!bounds.intersects(view)) {
      return;
    }
    var data = new StringBuilder();
    int drawn = 0;
    for (List<Position> path : stroke.paths()) {
      double lastX = 0;
      double lastY = 0;
      for (int i = 0; i < path.size(); i++) {
        double px = x.pixel(path.get(i).x());
        double py = y.pixel(path.get(i).y());
        if (i == 0 || Math.hypot(px - lastX, py - lastY) >= MIN_STEP) {
          data.append(i == 0 ? 'M' : ' ')
              .append(Decimals.fixed(px, 1))
              .append(' ')
              .append(Decimals.fixed(py, 1));
          lastX = px;
          lastY = py;
          drawn++;
        }
      }
    }
    svg.append("<path class=\"" + stroke.pen().classes() + (drawn == 1 ? " dot" : ""));
    svg.append("\" d=\"").append(data).append(drawn == 1 ? "h0\">" : "\">");
    svg.append(
        stroke.tooltip().isEmpty() ? "" : "<title>" + Markup.escape(stroke.tooltip()) + "</title>");
    svg.append("</path>\n");
  }
}
