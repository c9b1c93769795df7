package org.swarmloc.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.Gateway;
import org.swarmloc.gateway.GatewaySettings;
import org.swarmloc.gateway.ListenSettings;
import org.swarmloc.gateway.alerts.AlertSettings;
import org.swarmloc.gateway.radio.RadioSettings;
import org.swarmloc.gateway.storage.StorageSettings;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.live.LiveSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = {
      "Runs the live system: it takes measurements, and serves the map and the API.",
      "A flag such as --view-token may also be the variable SWARMLOC_VIEW_TOKEN, or view-token in"
          + " the --config file. The first of the three wins."
    },
    footer = "  swarmloc serve --site site.geojson --data /var/lib/swarmloc")
final class ServeCommand implements Callable<Integer> {
  /** A century, in days. */
  private static final int MAX_RETENTION = 36_525;

  private static final int MAX_WARM_UP = 600;

  @Option(names = "--site", paramLabel = "FILE", description = "Anchors and plan, in GeoJSON.")
  private @Nullable Path site;

  @Option(names = "--config", paramLabel = "FILE", description = "Settings, in HOCON.")
  @SuppressWarnings("UnusedVariable") // OutsideSettings reads it through picocli
  private @Nullable Path config;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where tracks, events and the site are kept (default: swarmloc-data).")
  private Path data = Path.of("swarmloc-data");

  @Option(
      names = "--database",
      paramLabel = "URL",
      description = "Keep them in PostgreSQL, at this JDBC URL (default: SQLite in --data).")
  private @Nullable String database;

  @Option(
      names = "--retention",
      paramLabel = "DAYS",
      description = "How long they are kept; 0 is for ever (default: 7).")
  private double retention = (double) StorageSettings.DEFAULT_RETENTION.toDays();

  @Option(
      names = "--max-disk",
      paramLabel = "SIZE",
      description = "Beyond this, such as 20GB, the oldest tracks go (default: by the free space).")
  private @Nullable String maxDisk;

  @Mixin private ListenOptions listen = new ListenOptions();

  @Mixin private DeviceOptions devices = new DeviceOptions();

  @Mixin private OutputOptions outputs = new OutputOptions();

  @Mixin private ClusterOptions cluster = new ClusterOptions();

  @Option(
      names = "--still-after",
      paramLabel = "S",
      description = "Alert when a person stays in one spot this long; 0 is never (default: 60).")
  private double stillAfter = AlertSettings.DEFAULTS.stillAfter();

  @Option(
      names = "--lost-after",
      paramLabel = "S",
      description = "Alert when a node is silent this long (default: 30).")
  private double lostAfter = AlertSettings.DEFAULTS.lostAfter();

  @Option(
      names = "--max-nodes",
      paramLabel = "N",
      description = "The most nodes at one time (default: as many as the heap holds).")
  private int maxNodes = LiveSettings.nodesThatFit();

  @Option(
      names = "--warm-up",
      paramLabel = "S",
      description =
          "How long to run on made-up rows before it is ready; 0 is not at all (default: 3).")
  private double warmUp = 3;

  @Mixin private FilterOptions filter = new FilterOptions();

  @Mixin private MapOptions maps = new MapOptions();

  @Option(
      names = "--learn-every",
      paramLabel = "MINUTES",
      description = "Improve the radio map from the rows that come; 0 is never (default: 0).")
  private double learnEvery;

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    OutsideSettings.apply(spec, ServeCommand::new, System.getenv());
    GatewaySettings settings = settings();
    return Shutdown.after(
        () -> {
          try (Gateway gateway =
              Gateway.start(settings, Duration.ofMillis(Math.round(1000 * warmUp)))) {
            spec.commandLine().getOut().println("Serving at " + gateway.url());
            Thread.currentThread().join();
          }
        });
  }

  GatewaySettings settings() {
    if (!(retention >= 0 && retention <= MAX_RETENTION)) {
      throw new BadInputException("--retention", "must be 0 to " + MAX_RETENTION + " days");
    }
    if (maxNodes < 1) {
      throw new BadInputException("--max-nodes", "must be at least 1");
    }
    var kept = Duration.ofSeconds((long) Math.ceil(retention * Duration.ofDays(1).toSeconds()));
    if (!(learnEvery >= 0 && learnEvery <= Duration.ofDays(MAX_RETENTION).toMinutes())) {
      throw new BadInputException("--learn-every", "must be 0 minutes or more");
    }
    if (!(warmUp >= 0 && warmUp <= MAX_WARM_UP)) {
      throw new BadInputException("--warm-up", "must be 0 to " + MAX_WARM_UP + " s");
    }
    var storage = new StorageSettings(data, database, kept);
    ListenSettings listening = listen.settings();
    return new GatewaySettings(
        listening,
        maxDisk == null ? storage : storage.withMaxDisk(Sizes.bytes("--max-disk", maxDisk)),
        Optional.ofNullable(site).map(this::readSite),
        filter.factory(),
        cluster.applyTo(LiveSettings.DEFAULTS.withMaxNodes(maxNodes)),
        new AlertSettings(stillAfter, lostAfter),
        new RadioSettings(maps.radioMap(), learnEvery * Duration.ofMinutes(1).toSeconds()),
        maps.outdoors(),
        devices.settings(listening.tls().isPresent(), filter),
        outputs.destinations(),
        Optional.empty());
  }

  private Site readSite(Path file) {
    Site read = Site.read(file);
    Failures.warn(read.warnings(), spec.commandLine().getErr());
    return read;
  }
}
