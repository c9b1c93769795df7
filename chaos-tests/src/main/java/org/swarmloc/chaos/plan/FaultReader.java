package org.swarmloc.chaos.plan;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.swarmloc.protocol.BadInputException;

/** Reads the entries of a scenario's list of faults. */
final class FaultReader {
  /**
   * Seconds. A message that takes longer is of no use to a live position, and is as good as lost.
   */
  private static final double MAX_DELAY = 2;

  /** Seconds. Members are required to keep their clocks about this close. */
  private static final double MAX_MEMBER_SKEW = 2;

  /** Sixty years, in seconds: a device whose clock starts at 1970. */
  private static final double MAX_DEVICE_SKEW = 2e9;

  /** Metres; beyond any radio's reach. */
  private static final double MAX_LIE = 10_000;

  private record Type(List<String> keys, Function<Section, FaultKind> reader) {}

  private final Map<String, Type> types = new LinkedHashMap<>();
  private final int members;
  private final double duration;

  FaultReader(int members, double duration) {
    this.members = members;
    this.duration = duration;
    type(
        "crash",
        it -> new FaultKind.Crash(member(it), it.flag("lose-disk")),
        "member",
        "lose-disk");
    type("stop", it -> new FaultKind.Stop(member(it)), "member");
    type("pause", it -> new FaultKind.Pause(member(it)), "member");
    type("partition", this::partition, "members", "one-way");
    type("loss", it -> new FaultKind.Loss(it.share("share")), "share");
    type("delay", it -> new FaultKind.Delay(it.seconds("up-to", 0.001, MAX_DELAY)), "up-to");
    type("repeat", it -> new FaultKind.Repeat(it.share("share")), "share");
    type("skew", this::skew, "member", "node", "by");
    type("liar", it -> new FaultKind.Liar(it.text("node"), it.metres("by", MAX_LIE)), "node", "by");
    type("churn", it -> new FaultKind.Churn(it.share("per-minute")), "per-minute");
  }

  /** In the order in which they begin. */
  List<Fault> read(List<Section> entries) {
    List<Fault> faults =
        entries.stream().map(this::read).sorted(Comparator.comparingDouble(Fault::from)).toList();
    Map<Integer, Fault> latest = new HashMap<>();
    for (Fault fault : faults) {
      if (fault.kind() instanceof FaultKind.Outage outage) {
        Fault before = latest.put(outage.member(), fault);
        if (before != null && before.to() > fault.from()) {
          throw new BadInputException(
              fault.place(),
              "member "
                  + outage.member()
                  + " is still out then, by the fault at "
                  + before.place());
        }
      }
    }
    return faults;
  }

  private Fault read(Section entry) {
    Type type = types.get(entry.text("type"));
    if (type == null) {
      throw entry.expected("type", "one of " + String.join(", ", types.keySet()));
    }
    entry.allowOnly(type.keys());
    double from = entry.has("at") ? entry.seconds("at", 0, PlanReader.MAX_DURATION) : 0;
    if (from >= duration) {
      throw entry.expected("at", "before the end of the run at " + Figures.seconds(duration));
    }
    double length =
        entry.has("for")
            ? entry.seconds("for", 0.1, PlanReader.MAX_DURATION)
            : Double.POSITIVE_INFINITY;
    return new Fault(type.reader().apply(entry), from, from + length, entry.place());
  }

  private void type(String name, Function<Section, FaultKind> reader, String... keys) {
    List<String> all = Stream.concat(Stream.of("type", "at", "for"), Stream.of(keys)).toList();
    types.put(name, new Type(all, reader));
  }

  private int member(Section entry) {
    return entry.whole("member", 1, members);
  }

  private FaultKind partition(Section entry) {
    List<Integer> side = entry.wholes("members", 1, members);
    if (side.isEmpty() || side.size() == members) {
      throw entry.problem("members", "must name one side of the cut: some members, but not all");
    }
    return new FaultKind.Partition(side, entry.flag("one-way"));
  }

  private FaultKind skew(Section entry) {
    if (entry.has("member") == entry.has("node")) {
      throw new BadInputException(entry.place(), "a skew needs either a member or a node");
    }
    return entry.has("member")
        ? new FaultKind.MemberSkew(
            member(entry), entry.seconds("by", -MAX_MEMBER_SKEW, MAX_MEMBER_SKEW))
        : new FaultKind.DeviceSkew(
            entry.text("node"), entry.seconds("by", -MAX_DEVICE_SKEW, MAX_DEVICE_SKEW));
  }
}
