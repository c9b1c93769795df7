package org.swarmloc.runtime.replay;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.swarmloc.estimators.Filter.Outcome;
import org.swarmloc.protocol.Measurement;
import org.swarmloc.runtime.entity.Effects;
import org.swarmloc.runtime.entity.Stage;
import org.swarmloc.runtime.node.AnchorMachine;
import org.swarmloc.runtime.node.EntityMachine;
import org.swarmloc.runtime.node.NodeMachine;
import org.swarmloc.runtime.node.Outbox;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.NodeStatus;
import org.swarmloc.runtime.wire.Notice;
import org.swarmloc.runtime.wire.Script;
import org.swarmloc.runtime.wire.ScriptDone;

/**
 * Gives a machine its inputs in the order of a script, whatever the order in which mail comes.
 *
 * <p>At a range between nodes, one end waits for the offer and the other for the answer. That
 * cannot deadlock: both ends of the earliest unfinished row have nothing before it to wait for.
 */
final class ScriptedEntity implements Stage {
  private final EntityMachine machine;
  private final LaggedEstimates lagged;
  private final ReplayHost replayHost;

  /** By sender. A sender waits for its answer, so it has one offer under way at most. */
  private final Map<String, Envelope> earlyOffers = new HashMap<>();

  private @Nullable Performance performance;

  ScriptedEntity(EntityMachine machine, LaggedEstimates lagged, ReplayHost replayHost) {
    this.lagged = lagged;
    this.machine = machine;
    this.replayHost = replayHost;
  }

  @Override
  public void run(List<Envelope> batch, Effects effects) {
    Envelope answer = null;
    for (Envelope mail : batch) {
      switch (mail.getBodyCase()) {
        case SCRIPT -> performance = new Performance(mail.getScript(), effects);
        case OFFER -> earlyOffers.put(mail.getOffer().getRange().getRow().getNode(), mail);
        case ANSWER -> answer = mail;
        default -> throw new IllegalArgumentException("unexpected mail: " + mail.getBodyCase());
      }
    }
    if (performance != null && performance.proceed(answer, effects)) {
      performance = null;
    }
  }

  /** How far one script has got. */
  private final class Performance implements Outbox {
    private final Script script;
    private final ScriptDone.Builder done = ScriptDone.newBuilder();
    private Effects effects;
    private int nextStep;
    private long nextMultiple;
    private double nextEstimate;
    private boolean begun;
    private boolean awaitsAnswer;

    Performance(Script script, Effects effects) {
      this.script = script;
      this.effects = effects;
      this.nextMultiple = script.getFirstMultiple();
      this.nextEstimate = replayHost.grid().time(nextMultiple);
    }

    /** Goes as far as the mail allows; true once the script is done. */
    boolean proceed(@Nullable Envelope answer, Effects current) {
      effects = current;
      if (!begun) {
        begun = true;
        machine.changeSite(replayHost.site());
        script.getMailList().forEach(mail -> machine.receive(mail, this));
      }
      if (answer != null) {
        awaitsAnswer = false;
        machine.receive(answer, this);
      }
      while (!awaitsAnswer && nextStep < script.getStepsCount()) {
        if (!take(script.getSteps(nextStep))) {
          return false;
        }
      }
      if (!awaitsAnswer) {
        finish();
      }
      return !awaitsAnswer;
    }

    private boolean take(Script.Step step) {
      replayHost.noteProgress();
      double time = step.hasRow() ? step.getRow().getTime() : step.getMeeting();
      estimateBefore(time);
      lagged.reviseUpTo(Math.nextDown(time));
      if (step.hasRow()) {
        nextStep++;
        machine.take(step.getRow(), this);
        return true;
      }
      Envelope offer = earlyOffers.remove(step.getFrom());
      if (offer != null) {
        nextStep++;
        machine.receive(offer, this);
      }
      return offer != null;
    }

    private void estimateBefore(double time) {
      while (machine instanceof NodeMachine node
          && nextEstimate < time
          && nextMultiple < script.getEndMultiple()) {
        node.estimate(nextEstimate).ifPresent(lagged::hold);
        nextEstimate = replayHost.grid().time(++nextMultiple);
        replayHost.noteProgress();
      }
    }

    private void finish() {
      estimateBefore(Double.POSITIVE_INFINITY);
      if (script.hasTick()) {
        machine.tick(script.getTick(), this);
        if (machine instanceof NodeMachine node) {
          node.status(script.getTick()).ifPresent(done::setNode);
        } else if (machine instanceof AnchorMachine anchor) {
          anchor.status().ifPresent(done::setAnchor);
        }
      }
      boolean gone = done.getNode().getPresence() != NodeStatus.Presence.PRESENT;
      if (gone) {
        effects.become(Effects.Activity.DORMANT);
      }
      if (gone || script.getLogEnds()) {
        lagged.close();
      } else {
        lagged.reviseUpTo(replayHost.grid().time(script.getEndMultiple() - 1));
      }
      done.addAllEstimates(lagged.drain());
      effects.announce(Notice.newBuilder().setDone(done));
    }

    @Override
    public void send(Envelope mail) {
      if (mail.hasOffer() || mail.hasAnswer()) {
        awaitsAnswer = mail.hasOffer();
        effects.send(mail);
      } else {
        done.addMail(mail);
      }
    }

    @Override
    public void settled(Measurement row, Outcome outcome) {
      if (outcome != Outcome.USED) {
        int index = script.getSteps(nextStep - 1).getIndex();
        done.addUnused(ScriptDone.Unused.newBuilder().setIndex(index).setOutcome(outcome.name()));
      }
    }
  }
}
