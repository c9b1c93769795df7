package org.swarmloc.protocol.text;

import java.nio.file.Path;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;

/** Keeps a HOCON parser within its means. It recurses, and each substitution can double a text. */
public final class Hocon {
  private static final int MAX_CHARS = 100_000;
  private static final int MAX_SUBSTITUTIONS = 12;
  private static final Pattern SUBSTITUTION = Pattern.compile("\\$\\{");

  private Hocon() {}

  /** The text of a file of settings. */
  public static String read(Path file) {
    return TextInput.read(file, MAX_CHARS);
  }

  /** What the parser makes of the text, which it gets with plain line ends. */
  public static <T> T parse(String place, String text, Function<String, T> parser) {
    if (SUBSTITUTION.matcher(text).results().count() > MAX_SUBSTITUTIONS) {
      throw new BadInputException(place, "has more than " + MAX_SUBSTITUTIONS + " substitutions");
    }
    try {
      return parser.apply(text.replaceAll("\r\n?", "\n"));
    } catch (StackOverflowError e) {
      throw new BadInputException(place, "is nested too deeply");
    }
  }
}
