package org.swarmloc.cli;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.swarmloc.estimators.Filter;
import org.swarmloc.estimators.FilterPlugin;
import org.swarmloc.estimators.model.Pose;
import org.swarmloc.estimators.model.Reading;
import org.swarmloc.estimators.model.SensorErrors;
import org.swarmloc.estimators.model.SensorModel;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.AnchorSummary;
import org.swarmloc.protocol.Estimate;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.protocol.PeerRange;
import org.swarmloc.protocol.PeerSummary;

/** Plug-ins as users might write them, faults included. */
public final class TestPlugins {
  private TestPlugins() {}

  /** A jar that names the classes, which are themselves on the class path. */
  static Path jar(Path folder, Class<?> service, String... classes) throws IOException {
    Path jar = Files.createTempFile(folder, "plugin", ".jar");
    try (var out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("META-INF/services/" + service.getName()));
      for (String name : List.of(classes)) {
        out.write(
            (TestPlugins.class.getName() + "$" + name + "\n").getBytes(StandardCharsets.UTF_8));
      }
    }
    return jar;
  }

  /** Takes x from the "metres" of a "tape" row. It throws at 13, and cannot restore 7. */
  public static class Tape implements FilterPlugin {
    @Override
    public String name() {
      return "tape";
    }

    @Override
    public Set<String> rowTypes() {
      return Set.of("tape");
    }

    @Override
    public Filter create(Site site, String node, long life) {
      return new OnTape(0);
    }

    @Override
    public Filter restore(Site site, ByteString saved) {
      double x = Double.parseDouble(saved.toStringUtf8());
      if (x == 7) {
        throw new UnsupportedOperationException("seven");
      }
      return new OnTape(x);
    }

    @Override
    public Filter resume(Site site, ByteString saved, long life) {
      return restore(site, saved);
    }
  }

  public static final class SecondTape extends Tape {}

  public static final class NamedDefault extends Tape {
    @Override
    public String name() {
      return "default";
    }
  }

  public static final class TakesRanges extends Tape {
    @Override
    public Set<String> rowTypes() {
      return Set.of("range");
    }
  }

  public static final class Unmakeable extends Tape {
    public Unmakeable() {
      throw new IllegalStateException("no licence");
    }
  }

  /** Measures x and y. Its "fault" column says where it is to go wrong. */
  public static class Grid implements SensorModel {
    @Override
    public String type() {
      return "grid";
    }

    @Override
    public List<String> radios(Measurement row) {
      failIf(row, "radios");
      return List.of();
    }

    @Override
    public List<Reading> readings(Measurement row, Site site) {
      failIf(row, "readings");
      return List.of(new Axis(row, "east"), new Axis(row, "north"));
    }
  }

  public static final class SecondGrid extends Grid {}

  public static final class OwnTdoa extends Grid {
    @Override
    public String type() {
      return "tdoa";
    }
  }

  private record Axis(Measurement row, String column) implements Reading {
    @Override
    public double value() {
      return row.getCustom().getNumbersOrThrow(column);
    }

    @Override
    public double predict(List<Pose> poses) {
      failIf(row, "predict");
      double metres = column.equals("east") ? poses.get(0).x() : poses.get(0).y();
      return row.getCustom().getTextsOrDefault("fault", "").equals("infinite") ? 1 / 0.0 : metres;
    }

    @Override
    public SensorErrors errors() {
      return SensorErrors.of(column, 0.1, 0.05);
    }
  }

  private static void failIf(Measurement row, String place) {
    if (row.getCustom().getTextsOrDefault("fault", "").equals(place)) {
      throw new IllegalStateException("a bug in " + place);
    }
  }

  private static final class OnTape implements Filter {
    private double x;

    OnTape(double x) {
      this.x = x;
    }

    @Override
    public Outcome update(Measurement row) {
      x = row.getCustom().getNumbersOrDefault("metres", x);
      if (x == 13) {
        throw new IllegalArgumentException("thirteen");
      }
      return Outcome.USED;
    }

    @Override
    public Outcome rangeToAnchor(Measurement row, AnchorSummary anchor) {
      return Outcome.UNSUPPORTED;
    }

    @Override
    public PeerSummary summarize(PeerRange range) {
      return PeerSummary.getDefaultInstance();
    }

    @Override
    public Outcome fuse(PeerRange range, PeerSummary peer) {
      return Outcome.UNSUPPORTED;
    }

    /** A negative length gives a variance that is not a number. */
    @Override
    public Optional<Estimate> estimate(double time) {
      return x == 0
          ? Optional.empty()
          : Optional.of(Estimate.newBuilder().setX(x).setCovXx(Math.sqrt(x)).setCovYy(1).build());
    }

    @Override
    public ByteString save() {
      return ByteString.copyFromUtf8(Double.toString(x));
    }
  }
}
