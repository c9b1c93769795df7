package org.swarmloc.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swarmloc.devices.decoding.Capture;
import org.swarmloc.devices.decoding.Format;
import org.swarmloc.devices.decoding.SiteAnchors;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.codec.MeasurementWriter;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.OutputFile;
import org.swarmloc.protocol.text.TextInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "decode",
    description = "Turns a device's capture into measurements, in JSON Lines, which replay reads.",
    footer =
        "  swarmloc decode --format dwm1001 --node tag1 --site-out site.geojson tag.txt > log.jsonl")
@SuppressWarnings("NullAway.Init") // picocli sets what is required
final class DecodeCommand implements Callable<Integer> {
  /** Rounds a second: from one in about a quarter of an hour to more than any radio makes. */
  private static final double MIN_RATE = 0.001;

  private static final double MAX_RATE = 10_000;

  @Parameters(paramLabel = "FILE", description = "The bytes that the device sent.")
  private Path file;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      required = true,
      description =
          "dwm1001, dwm3001, esp32-uwb, espresense, iw, linktrack, locspeck, mauwb, nmea, osmand,"
              + " owntracks, pozyx, sensor-logger, swarmloc or ublox-aoa.")
  private String name;

  @Option(
      names = "--node",
      paramLabel = "ID",
      description = "The device, if its format does not say.")
  private @Nullable String node;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "A setting of the format, such as axes=ios or speed-unit=ms.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      description = "Rounds a second, for a capture that holds no times (default: 10).")
  private double rate = 10;

  @Option(
      names = "--site-out",
      paramLabel = "FILE",
      description = "Write a site with the anchors that the device reports.")
  private @Nullable Path siteOut;

  @Mixin private DecoderOptions decoders = new DecoderOptions();

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Format format = format();
    if (!(rate >= MIN_RATE && rate <= MAX_RATE)) {
      throw new BadInputException("--rate", "must be from 0.001 to 10000");
    }
    if (siteOut != null) {
      OutputFile.requireDistinct(siteOut, List.of(file));
    }
    try (OutputFile site = siteOut == null ? null : OutputFile.create(siteOut)) {
      Capture capture = read(format);
      report(capture, spec.commandLine().getErr());
      if (capture.rows() == 0) {
        throw new BadInputException(file.toString(), "holds no measurement in the format " + name);
      }
      if (site != null) {
        var anchors = new SiteAnchors(Site.empty().geoJson());
        capture.anchors().forEach(anchors::take);
        site.writer().write(anchors.geoJson() + "\n");
        site.commit();
      }
    }
    return ExitStatus.DONE;
  }

  private Format format() {
    Format format = decoders.formats().named("--format", name);
    for (var setting : settings.entrySet()) {
      format = format.with("--set", setting.getKey(), setting.getValue());
    }
    format = node == null ? format : format.with("--node", "node", node);
    if (format.lacksNode()) {
      throw new BadInputException(
          "--node", "is needed, as " + name + " does not say whose data it is");
    }
    return format;
  }

  private Capture read(Format format) {
    PrintWriter out = spec.commandLine().getOut();
    MeasurementWriter log = MeasurementWriter.jsonLines(out);
    var capture = new Capture(file.toString(), format, rate, row -> write(log, row));
    try (InputStream in = TextInput.bytes(file)) {
      capture.read(in);
    } catch (IOException e) {
      throw TextInput.failure(file.toString(), e);
    }
    if (out.checkError()) {
      throw new BadInputException("standard output", "could not be written to the end");
    }
    return capture;
  }

  private static void write(MeasurementWriter log, Measurement row) {
    try {
      log.write(row);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void report(Capture capture, PrintWriter err) {
    err.println("Measurements: " + capture.rows());
    capture
        .skipped()
        .forEach(
            (reason, it) ->
                err.println(
                    "Skipped, " + reason + ": " + it.count() + ". The first is " + it.first()));
    if (capture.guessedTimes()) {
      err.println(
          "The capture holds no times, so its rounds are dated at "
              + Decimals.exact(rate)
              + " a second; see --rate");
    }
    if (siteOut != null || !capture.anchors().isEmpty()) {
      String advice = siteOut == null ? "; --site-out writes them as a site" : "";
      err.println("Anchors reported: " + capture.anchors().size() + advice);
    }
  }
}
