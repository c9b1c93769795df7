package org.swarmloc.protocol.codec;

import java.io.IOException;
import java.io.Writer;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.sorting.ExternalSort;
import org.swarmloc.protocol.text.Markup;
import org.swarmloc.protocol.text.Times;
import org.swarmloc.protocol.text.Xml;

/**
 * GPX 1.1, a track for each node. Estimates come in time order, so they are first sorted by node.
 */
final class GpxWriter implements EstimateWriter {
  private static final String TRACK_END = "</trkseg></trk>\n";

  private final Writer out;
  private final ExternalSort<Estimate> byNode =
      new ExternalSort<>(Estimate.parser(), Comparator.comparing(Estimate::getNode));

  GpxWriter(Writer out) {
    this.out = out;
  }

  @Override
  public void write(Estimate estimate) {
    if (!estimate.getFrame().isEmpty()) {
      // GPX has no way to say a position that is not on the globe.
      return;
    }
    if (!estimate.hasLat()) {
      throw new IllegalArgumentException(
          "an estimate of " + estimate.getNode() + " has no lat and lon");
    }
    byNode.add(estimate);
  }

  @Override
  public void finish() throws IOException {
    out.write(Xml.GPX_START);
    String node = null;
    for (Iterator<Estimate> sorted = byNode.sorted(); sorted.hasNext(); ) {
      Estimate estimate = sorted.next();
      if (!estimate.getNode().equals(node)) {
        out.write(node == null ? "" : TRACK_END);
        node = estimate.getNode();
        out.write("<trk><name>" + Markup.escape(node) + "</name><trkseg>\n");
      }
      out.write(
          "<trkpt lat=\""
              + EstimateCells.degrees(estimate.getLat())
              + "\" lon=\""
              + EstimateCells.degrees(estimate.getLon())
              + "\">"
              + content(estimate)
              + "</trkpt>\n");
    }
    out.write((node == null ? "" : TRACK_END) + "</gpx>\n");
  }

  private static String content(Estimate estimate) {
    Map<String, String> vertical = EstimateCells.vertical(estimate);
    String z = vertical.remove("z");
    var content = new StringBuilder(z == null ? "" : "<ele>" + z + "</ele>");
    content.append("<time>").append(Times.iso(estimate.getTime())).append("</time>");
    if (!vertical.isEmpty()) {
      content.append("<extensions>");
      vertical.forEach(
          (name, value) ->
              content.append("<%s xmlns=\"urn:swarmloc:1\">%s</%s>".formatted(name, value, name)));
      content.append("</extensions>");
    }
    return content.toString();
  }

  @Override
  public void close() {
    byNode.close();
  }
}
