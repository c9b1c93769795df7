package org.swarmloc.chaos.real;

import java.util.List;
import java.util.Optional;
import org.swarmloc.chaos.plan.FaultKind;

/** The network between the members, which count from 1. */
public interface Wiring extends AutoCloseable {
  /** The member's HTTP root, with no slash at the end. */
  String url(int member);

  /** The flags of {@code serve} that say where it listens and whom it joins. */
  List<String> flags(int member);

  /** The words that go before {@code java} in the member's command. */
  default List<String> prefix(int member) {
    return List.of();
  }

  /** What the members demand of a caller. */
  default Optional<String> token() {
    return Optional.empty();
  }

  /** From now on, these are all the cuts and delays that there are. */
  void disturb(List<FaultKind> faults);

  @Override
  void close();
}
