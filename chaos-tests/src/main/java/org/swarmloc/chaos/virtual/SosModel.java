package org.swarmloc.chaos.virtual;

import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.swarmloc.runtime.cluster.Member;
import org.swarmloc.runtime.cluster.Members;

/**
 * A model of how the gateway keeps an SOS or its acknowledgement: on its disk, and on another
 * member's if one answers, before it confirms. Members that meet swap all that they have.
 */
final class SosModel {
  /** How long a member waits for another to confirm a copy. */
  private static final Duration PATIENCE = Duration.ofSeconds(1);

  private static final String TOPIC = "sos";

  private final VirtualProcess process;
  private final Members members;
  private final Map<String, Boolean> disk;

  SosModel(
      VirtualProcess process, Members members, Map<String, Boolean> disk, VirtualNetwork network) {
    this.process = process;
    this.members = members;
    this.disk = disk;
    if (!network.isBroken(ModelMessage.SOS_COPY)) {
      members.serve(TOPIC, Members.reading(Struct.parser(), (from, calls) -> keep(calls)));
    }
    members.onMeeting(other -> members.tell(other, TOPIC, encode(disk).toByteString()));
  }

  void raise(String node, Runnable confirmed) {
    spread(Map.of(node, false), confirmed);
  }

  void acknowledge(String node, Runnable confirmed) {
    if (disk.containsKey(node)) {
      spread(Map.of(node, true), confirmed);
    }
  }

  private void spread(Map<String, Boolean> news, Runnable confirmed) {
    Struct calls = encode(news);
    keep(calls);
    var safe = new CompletableFuture<Boolean>();
    var unused = safe.thenRun(() -> process.after(0, confirmed));
    List<String> company =
        members.view().members().stream()
            .filter(it -> it.status() != Member.Status.LOST && !it.address().equals(process.name()))
            .map(Member::address)
            .toList();
    for (String other : company) {
      unused =
          members
              .ask(other, TOPIC, calls.toByteString(), PATIENCE)
              .thenAccept(replies -> safe.complete(true))
              .toCompletableFuture();
    }
    if (company.isEmpty()) {
      safe.complete(false);
    }
  }

  private static Struct encode(Map<String, Boolean> calls) {
    var struct = Struct.newBuilder();
    calls.forEach(
        (node, acknowledged) ->
            struct.putFields(node, Value.newBuilder().setBoolValue(acknowledged).build()));
    return struct.build();
  }

  private void keep(Struct calls) {
    calls
        .getFieldsMap()
        .forEach((node, it) -> disk.merge(node, it.getBoolValue(), Boolean::logicalOr));
  }
}
