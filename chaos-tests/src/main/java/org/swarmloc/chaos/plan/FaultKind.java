package org.swarmloc.chaos.plan;

import java.util.List;
import java.util.stream.Collectors;
import org.swarmloc.protocol.text.Decimals;

/** Something that goes wrong. Times are in seconds, and shares from 0 to 1. */
public sealed interface FaultKind {
  /** A few words for a timeline. */
  String label();

  /** A fault that takes one member out of service. */
  sealed interface Outage extends FaultKind {
    int member();
  }

  /** The process is killed with no warning. */
  record Crash(int member, boolean diskLost) implements Outage {
    @Override
    public String label() {
      return "crash of member " + member + (diskLost ? ", disk lost" : "");
    }
  }

  /** The process is asked to stop, and hands its nodes over. */
  record Stop(int member) implements Outage {
    @Override
    public String label() {
      return "stop of member " + member;
    }
  }

  /** The process is frozen, and later goes on as if nothing had happened. */
  record Pause(int member) implements Outage {
    @Override
    public String label() {
      return "pause of member " + member;
    }
  }

  /** Nothing gets from these members to the rest; nor back, unless the cut is one way. */
  record Partition(List<Integer> side, boolean oneWay) implements FaultKind {
    public boolean blocks(int from, int to) {
      return side.contains(from) != side.contains(to) && (side.contains(from) || !oneWay);
    }

    @Override
    public String label() {
      return (oneWay ? "one-way cut of member" : "cut of member")
          + (side.size() == 1 ? " " : "s ")
          + side.stream().map(String::valueOf).collect(Collectors.joining(", "));
    }
  }

  record Loss(double share) implements FaultKind {
    @Override
    public String label() {
      return Figures.percent(share) + " lost";
    }
  }

  /** Each message takes its own time, so they overtake each other. */
  record Delay(double upTo) implements FaultKind {
    @Override
    public String label() {
      return "delay up to " + Decimals.fixed(upTo, 3) + " s";
    }
  }

  record Repeat(double share) implements FaultKind {
    @Override
    public String label() {
      return Figures.percent(share) + " repeated";
    }
  }

  record MemberSkew(int member, double by) implements FaultKind {
    @Override
    public String label() {
      return "clock of member " + member + " off by " + Decimals.fixed(by, 3) + " s";
    }
  }

  record DeviceSkew(String node, double by) implements FaultKind {
    @Override
    public String label() {
      return "clock of " + node + " off by " + Decimals.fixed(by, 3) + " s";
    }
  }

  /** The node insists that it is so many metres from where it is. */
  record Liar(String node, double metres) implements FaultKind {
    @Override
    public String label() {
      return node + " lies by " + Figures.metres(metres);
    }
  }

  /** Each minute, this share of the devices is swapped for ones that nobody has heard of. */
  record Churn(double sharePerMinute) implements FaultKind {
    @Override
    public String label() {
      return Figures.percent(sharePerMinute) + " replaced a minute";
    }
  }
}
