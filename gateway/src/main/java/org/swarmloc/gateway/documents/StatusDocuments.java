package org.swarmloc.gateway.documents;

import static org.swarmloc.gateway.documents.Numbers.seconds;
import static org.swarmloc.gateway.http.Replies.object;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.http.Tiles;
import org.swarmloc.gateway.situation.ServerFaults.Fault;
import org.swarmloc.gateway.situation.Situation;
import org.swarmloc.gateway.storage.StorageStatus;
import org.swarmloc.runtime.cluster.ClusterView;
import org.swarmloc.runtime.cluster.Member;

/** What the server says of itself, as JSON. */
public final class StatusDocuments {
  /** What does not change while it runs. A demo has the name of its scenario. */
  public record About(
      String version, boolean hasTokens, Optional<String> demo, Optional<Tiles> tiles) {}

  private final About about;
  private final Situation situation;
  private final BooleanSupplier ready;
  private final Supplier<StorageStatus> storage;
  private final Supplier<ClusterView> cluster;

  public StatusDocuments(
      About about,
      Situation situation,
      BooleanSupplier ready,
      Supplier<StorageStatus> storage,
      Supplier<ClusterView> cluster) {
    this.cluster = cluster;
    this.about = about;
    this.situation = situation;
    this.ready = ready;
    this.storage = storage;
  }

  public boolean isReady() {
    return ready.getAsBoolean();
  }

  public boolean isDemo() {
    return about.demo().isPresent();
  }

  public ObjectNode status(Role role) {
    ObjectNode json = object().set("time", seconds(situation.now()));
    json.put("version", about.version()).put("ready", ready.getAsBoolean());
    json.put("role", role.word()).put("protected", about.hasTokens());
    about.demo().ifPresent(name -> json.put("demo", name));
    about
        .tiles()
        .ifPresent(
            it ->
                json.putObject("tiles").put("url", it.url()).put("attribution", it.attribution()));
    return json.set("faults", faults());
  }

  public ObjectNode cluster() {
    ClusterView view = cluster.get();
    ObjectNode json = object().set("members", Lists.of(view.members(), StatusDocuments::member));
    return json.put("island", view.island()).put("self", view.self());
  }

  /** The load of a member that does not answer is not known. */
  private static ObjectNode member(Member member) {
    ObjectNode json = object().put("address", member.address());
    json.put("status", member.status().name().toLowerCase(Locale.ROOT));
    if (member.status() != Member.Status.LOST && member.status() != Member.Status.UNREACHABLE) {
      json.putObject("load")
          .put("nodes", member.load().nodes())
          .put("rows_per_second", Math.round(member.load().rowsPerSecond()))
          .put("rows_in_flight", member.load().rowsInFlight());
    }
    return json;
  }

  public ArrayNode faults() {
    List<Fault> faults = new ArrayList<>();
    storage
        .get()
        .fault()
        .ifPresent(it -> faults.add(new Fault("storage", it.cause(), it.since(), it.count())));
    faults.addAll(situation.faults().current());
    return Lists.of(
        faults,
        it ->
            object()
                .put("id", it.id())
                .put("detail", it.detail())
                .put("count", it.count())
                .set("since", seconds(it.since())));
  }
}
