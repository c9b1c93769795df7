package org.swarmloc.analysis.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import org.swarmloc.protocol.text.Markup;

/** A report, built from top to bottom. Every string it is given is shown as text. */
public final class Page {
  private final String title;
  private final String subtitle;
  private final StringBuilder headlines = new StringBuilder();
  private final StringBuilder body = new StringBuilder();

  public Page(String title, String subtitle) {
    this.title = Markup.escape(title);
    this.subtitle = Markup.escape(subtitle);
  }

  /** A large figure at the top of the page. */
  public Page headline(String name, String value) {
    headlines.append(
        "<div><dt>" + Markup.escape(name) + "</dt><dd>" + Markup.escape(value) + "</dd></div>\n");
    return this;
  }

  public Page section(String heading, String note) {
    body.append("<h2>" + Markup.escape(heading) + "</h2>\n<p>" + Markup.escape(note) + "</p>\n");
    return this;
  }

  /** The first row is the header, and the first cell of a row names it. */
  public Page table(List<List<String>> rows, boolean endsInTotal) {
    return table("table", rows, endsInTotal);
  }

  /** A table of words and not of figures, whose last column may run over several lines. */
  public Page prose(List<List<String>> rows) {
    return table("table prose", rows, false);
  }

  private Page table(String classes, List<List<String>> rows, boolean endsInTotal) {
    body.append("<div class=\"" + classes + "\"><table>\n");
    for (int r = 0; r < rows.size(); r++) {
      body.append(endsInTotal && r == rows.size() - 1 ? "<tr class=\"sum\">" : "<tr>");
      for (int c = 0; c < rows.get(r).size(); c++) {
        String text = Markup.escape(rows.get(r).get(c));
        body.append(
            r == 0 || c == 0
                ? "<th scope=\"" + (r == 0 ? "col" : "row") + "\">" + text + "</th>"
                : "<td>" + text + "</td>");
      }
      body.append("</tr>\n");
    }
    body.append("</table></div>\n");
    return this;
  }

  /** Needed once by a page whose charts use {@link Pen#shade}. */
  public Page textures() {
    body.append(resource("textures.svg"));
    return this;
  }

  public Page charts(List<Chart> charts) {
    body.append("<div class=\"charts\">\n");
    charts.forEach(chart -> body.append(chart.html()));
    body.append("</div>\n");
    return this;
  }

  public String html() {
    return """
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>%1$s: %2$s</title>
        <style>
        %3$s</style>
        </head>
        <body><main>
        <header><p class="brand">swarmloc</p><h1>%1$s</h1><p>%2$s</p></header>
        <dl>
        %4$s</dl>
        %5$s</main></body>
        </html>
        """
        .formatted(title, subtitle, resource("report.css"), headlines, body);
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
