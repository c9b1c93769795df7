package org.swarmloc.protocol.codec;

import java.io.IOException;
import java.io.Writer;
import org.swarmloc.protocol.Estimate;

/** A Point for each estimate, with its columns as properties. Off the globe it is in metres. */
final class GeoJsonWriter implements EstimateWriter {
  private final Writer out;
  private final boolean onGlobe;
  private String separator = "\n";

  GeoJsonWriter(Writer out, boolean onGlobe) throws IOException {
    this.out = out;
    this.onGlobe = onGlobe;
    out.write(
        "{\"type\":\"FeatureCollection\","
            + (onGlobe ? "" : "\"units\":\"m\",")
            + "\"features\":[");
  }

  @Override
  public void write(Estimate estimate) throws IOException {
    out.write(separator + "{\"type\":\"Feature\",\"geometry\":" + geometry(estimate));
    out.write(",\"properties\":" + EstimateCells.of(estimate, onGlobe).json() + "}");
    separator = ",\n";
  }

  @Override
  public void finish() throws IOException {
    out.write("\n]}\n");
  }

  private String geometry(Estimate estimate) {
    if (onGlobe && !estimate.hasLat()) {
      return "null";
    }
    String position =
        onGlobe
            ? EstimateCells.degrees(estimate.getLon())
                + ","
                + EstimateCells.degrees(estimate.getLat())
            : EstimateCells.metres(estimate.getX()) + "," + EstimateCells.metres(estimate.getY());
    return "{\"type\":\"Point\",\"coordinates\":[" + position + "]}";
  }
}
