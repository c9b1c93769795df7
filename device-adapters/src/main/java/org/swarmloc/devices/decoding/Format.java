package org.swarmloc.devices.decoding;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.swarmloc.devices.Decoder;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/** A wire format, with the user's settings for one device that speaks it. */
public final class Format {
  private static final String NODE = "node";

  private final Supplier<Decoder> decoders;
  private final Decoder specimen;
  private final Map<String, String> options;

  Format(Supplier<Decoder> decoders, Map<String, String> options) {
    this.decoders = decoders;
    this.specimen = decoders.get();
    this.options = options;
  }

  public Set<String> optionNames() {
    var names = new TreeSet<>(specimen.options().keySet());
    names.add(NODE);
    return names;
  }

  /** With one more setting, which must be one that the format takes. */
  public Format with(String place, String option, String value) {
    List<String> choices = specimen.options().get(option);
    if (option.equals(NODE)) {
      Optional<String> fault = Ids.fault(value);
      if (fault.isPresent()) {
        throw new BadInputException(place, "the node " + Ids.quote(value) + " " + fault.get());
      }
    } else if (choices == null) {
      throw new BadInputException(
          place,
          name()
              + " has no setting "
              + Ids.quote(option)
              + "; it has "
              + String.join(", ", optionNames()));
    } else if (!choices.contains(value)) {
      throw new BadInputException(
          place,
          option + " is " + Ids.quote(value) + "; it must be one of " + String.join(", ", choices));
    }
    var more = new HashMap<>(options);
    more.put(option, value);
    return new Format(decoders, more);
  }

  /** With those of the parameters that are its settings. */
  public Format with(String place, Parameters parameters) {
    Format set = this;
    for (String option : optionNames()) {
      for (String value : parameters.all(option)) {
        set = set.with(place, option, value);
      }
    }
    return set;
  }

  public String name() {
    return specimen.format();
  }

  public boolean lacksNode() {
    return specimen.needsNode() && !options.containsKey(NODE);
  }

  public Optional<String> option(String name) {
    return Optional.ofNullable(options.get(name));
  }

  public Decoder newDecoder() {
    return decoders.get();
  }
}
