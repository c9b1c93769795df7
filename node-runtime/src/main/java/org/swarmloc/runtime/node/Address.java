package org.swarmloc.runtime.node;

import java.util.Comparator;
import org.swarmloc.runtime.wire.Checkpoint;
import org.swarmloc.runtime.wire.Envelope;
import org.swarmloc.runtime.wire.Envelope.Role;

/** Names a node or an anchor. Addresses sort by id. */
public record Address(Role role, String id) implements Comparable<Address> {
  private static final Comparator<Address> ORDER =
      Comparator.comparing(Address::id).thenComparing(Address::role);

  public static Address node(String id) {
    return new Address(Role.NODE, id);
  }

  public static Address anchor(String id) {
    return new Address(Role.ANCHOR, id);
  }

  /** Where the mail is going. */
  public static Address of(Envelope mail) {
    return new Address(mail.getRole(), mail.getTo());
  }

  /** Whose checkpoint it is. */
  public static Address of(Checkpoint checkpoint) {
    return checkpoint.getOfAnchor() ? anchor(checkpoint.getId()) : node(checkpoint.getId());
  }

  public boolean isAnchor() {
    return role == Role.ANCHOR;
  }

  /** An envelope to this address, still to be filled. */
  public Envelope.Builder envelope() {
    return Envelope.newBuilder().setRole(role).setTo(id);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Address it && role == it.role && id.equals(it.id);
  }

  /** An enum's own hash differs from run to run, and so would the order of a hash map. */
  @Override
  public int hashCode() {
    return 31 * id.hashCode() + role.getNumber();
  }

  @Override
  public int compareTo(Address other) {
    return ORDER.compare(this, other);
  }
}
