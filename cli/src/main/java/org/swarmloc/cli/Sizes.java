package org.swarmloc.cli;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;

/**
 * Sizes as people write them: {@code 20GB} counts in thousands, {@code 20GiB} and {@code 20G} in
 * 1,024s.
 */
final class Sizes {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?) ?(?:([kmgt])(b|ib?)?|b)?");

  private Sizes() {}

  static long bytes(String option, String text) {
    Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw new BadInputException(option, Ids.quote(text) + " is no size, such as 500MB or 20GiB");
    }
    int power = size.group(2) == null ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    return Math.round(
        Double.parseDouble(size.group(1))
            * Math.pow("b".equals(size.group(3)) ? 1000 : 1024, power));
  }
}
