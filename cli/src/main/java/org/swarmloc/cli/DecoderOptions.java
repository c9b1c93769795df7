package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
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
    return formats(List.of());
  }

  /** With the decoders of these further jars too. */
  Formats formats(List<Path> plugins) {
    return Formats.with(Stream.concat(jars.stream(), plugins.stream()).toList());
  }
}
