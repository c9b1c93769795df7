package org.swarmloc.protocol.files;

import java.io.IOException;
import java.nio.file.Path;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.codec.EstimateFormat;
import org.swarmloc.protocol.codec.EstimateWriter;
import org.swarmloc.protocol.text.OutputFile;
import org.swarmloc.protocol.text.TextInput;

/**
 * A file of estimates, written whole or not at all: closing it without {@link #commit} leaves
 * whatever was there before. Every method throws {@link BadInputException} if writing fails.
 */
public final class EstimateFile implements AutoCloseable {
  private final String place;
  private final OutputFile file;
  private final EstimateWriter writer;

  private EstimateFile(String place, OutputFile file, EstimateWriter writer) {
    this.place = place;
    this.file = file;
    this.writer = writer;
  }

  /**
   * Begins a file: CSV, unless its name ends in {@code .jsonl}, {@code .geojson} or {@code .gpx},
   * and compressed if {@code .gz} follows. The path {@code -} is standard output.
   *
   * @param onGlobe whether the estimates will have lat and lon
   */
  public static EstimateFile create(Path path, boolean onGlobe) {
    return create(path, onGlobe, false);
  }

  /** The same, saying whether CSV is to have a column for the lane. */
  public static EstimateFile create(Path path, boolean onGlobe, boolean lanes) {
    String place = path.toString();
    OutputFile file = OutputFile.create(path);
    try {
      return new EstimateFile(
          place, file, EstimateFormat.of(place).open(place, file.writer(), onGlobe, lanes));
    } catch (IOException e) {
      file.close();
      throw TextInput.failure(place, e);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  public void write(Estimate estimate) {
    try {
      writer.write(estimate);
    } catch (IOException e) {
      throw TextInput.failure(place, e);
    }
  }

  /** Ends the file and puts it in place. */
  public void commit() {
    try {
      writer.finish();
    } catch (IOException e) {
      throw TextInput.failure(place, e);
    }
    file.commit();
  }

  @Override
  public void close() {
    try (file) {
      writer.close();
    }
  }
}
