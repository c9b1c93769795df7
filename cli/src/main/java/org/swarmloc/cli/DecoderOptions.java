package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.swarmloc.devices.decoding.Formats;
import picocli.CommandLine.Option;

/** The flag that adds formats. */
final class DecoderOptions {
  @Option(
      names = "--decoders",
      paramLabel = "JAR",
      description = "A jar with decoders of further formats. May be repeated.")
  private List<Path> jars = new ArrayList<>();

  Formats formats() {
    return Formats.with(jars);
  }
}
