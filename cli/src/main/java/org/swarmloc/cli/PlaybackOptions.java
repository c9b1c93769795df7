package org.swarmloc.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.swarmloc.analysis.input.InputWarnings;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.gateway.playback.Pace;
import org.swarmloc.gateway.playback.Playback;
import org.swarmloc.gateway.playback.Sender;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.files.MeasurementLog;
import org.swarmloc.protocol.text.Decimals;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.runtime.replay.SkipCounts;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags of {@code replay --to}, and what they do. */
final class PlaybackOptions {
  private static final Set<String> OWN = Set.of("--to", "--token", "--plugins");

  @Option(
      names = "--to",
      paramLabel = "URL",
      description = "Play the logs into this server instead, at their own pace, starting now.")
  private @Nullable String url;

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description = "For that server (default: SWARMLOC_SEND_TOKEN, then SWARMLOC_TOKEN).")
  private @Nullable String token;

  /** Plays the logs if a server was named, and says whether one was. */
  boolean play(List<Path> logs, Set<String> rowTypes, CommandLine command)
      throws InterruptedException {
    if (url == null) {
      if (token != null) {
        throw new BadInputException("--token", "goes with --to only");
      }
      return false;
    }
    for (OptionSpec option : command.getParseResult().matchedOptions()) {
      if (!OWN.contains(option.longestName())) {
        throw new BadInputException(
            option.longestName(), "does not go with --to: the server has its own site and filter");
      }
    }
    play(logs, rowTypes, url, command.getErr());
    return true;
  }

  private void play(List<Path> logs, Set<String> rowTypes, String server, PrintWriter err)
      throws InterruptedException {
    var sender =
        new Sender(
            server,
            Optional.ofNullable(token)
                .or(() -> variable("SWARMLOC_SEND_TOKEN"))
                .or(() -> variable("SWARMLOC_TOKEN")));
    var unreadable = new SkipCounts();
    var rejected = new SkipCounts();
    try (var log =
        MeasurementLog.read(logs, rowTypes, row -> unreadable.add(row.reason(), row::message))) {
      Failures.warn(InputWarnings.in(Site.empty(), log), err);
      sender.greet();
      var pace = new Pace(log.startTime(), System.currentTimeMillis() / 1e3);
      String seconds = Decimals.fixed(log.endTime() - log.startTime(), 0);
      err.println(
          "Playing " + seconds + " s, with times shifted by " + Decimals.time(pace.shift()));
      try (var progress = new Progress("Playing", log.size(), err, Progress.stderrIsTerminal())) {
        Playback.play(
            progress.counting(log),
            pace,
            sender,
            reason -> rejected.add("rejected by the server", () -> Ids.printable(reason)));
      }
      long accepted = log.size() - ReplayReport.total(rejected);
      long skipped = ReplayReport.total(unreadable) + ReplayReport.total(rejected);
      err.println("Rows: " + accepted + " accepted, " + skipped + " skipped");
      ReplayReport.printSkipped(unreadable, err);
      ReplayReport.printSkipped(rejected, err);
      if (accepted == 0) {
        throw new BadInputException(server, "accepted no row");
      }
    }
  }

  private static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isEmpty());
  }
}
