package org.swarmloc.protocol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.swarmloc.protocol.text.Ids;

/**
 * Gives a parser spoilt copies of a good input. It must read each, or refuse it in the agreed way.
 * The other modules' tests use it too. {@code -Dfuzz.rounds} and {@code -Dfuzz.seed} search
 * further.
 */
public final class Fuzzer {
  /** What is tested. It may assert things of what it has read. */
  public interface Target<T> {
    void read(T input) throws Exception;
  }

  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 200);
  private static final long SEED = Long.getLong("fuzz.seed", 1);
  private static final int MOST_CHANGES = 3;
  private static final int MOST_SHOWN = 2000;

  private static final Pattern VALUE =
      Pattern.compile("[\\w.+-]+|\"[^\"]*\"|\\[[^\\[\\]]*]|\\{[^{}]*}");
  private static final String MARKS = "\0\t\n\r \"#$%&'(*,-./:;<=>?@[\\]e{|}\200\377";
  private static final List<String> WORDS =
      List.of(
          "",
          "0",
          "-0",
          "-1",
          "0.5",
          "90",
          "-180",
          "65536",
          "2147483648",
          "9223372036854775808",
          "1e-320",
          "1e308",
          "1e999",
          "NaN",
          "0x7f",
          "1,5",
          "null",
          "true",
          "\"\"",
          "\"x\"",
          "[]",
          "{}",
          "[[]]",
          "[null]",
          "[0,0]",
          "\"\\ud800\"",
          "%00",
          "%zz",
          "&#0;",
          "${a}",
          "9".repeat(400));
  private static final double[] NUMBERS = {
    0, -1, 1e-320, 1e308, Double.NaN, Double.NEGATIVE_INFINITY
  };

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Class<? extends Exception> refusal;

  private Fuzzer(Class<? extends Exception> refusal) {
    this.refusal = refusal;
  }

  /** For a parser that refuses with {@link BadInputException}. */
  public static Fuzzer standard() {
    return new Fuzzer(BadInputException.class);
  }

  public static Fuzzer refusedBy(Class<? extends Exception> refusal) {
    return new Fuzzer(refusal);
  }

  public void text(String good, Target<String> parser) {
    bytes(good.getBytes(UTF_8), input -> parser.read(new String(input, UTF_8)));
  }

  /** The file holds the good input, and is overwritten. */
  public void file(Path file, Target<Path> parser) throws IOException {
    bytes(Files.readAllBytes(file), input -> parser.read(Files.write(file, input)));
  }

  public void bytes(byte[] good, Target<byte[]> parser) {
    try {
      parser.read(good);
    } catch (Exception e) {
      throw new AssertionError("the good input must be read, or its copies prove little", e);
    }
    for (int round = 0; round < ROUNDS; round++) {
      String input = new String(good, ISO_8859_1);
      for (int changes = random.nextInt(MOST_CHANGES);
          changes >= 0 && !input.isEmpty();
          changes--) {
        input = spoilt(input);
      }
      try {
        parser.read(input.getBytes(ISO_8859_1));
      } catch (Exception | AssertionError | StackOverflowError | OutOfMemoryError e) {
        if (!refusal.isInstance(e)) {
          String shown = Ids.printable(input.substring(0, Math.min(input.length(), MOST_SHOWN)));
          throw new AssertionError(
              e + ", in round " + round + " of seed " + SEED + ", on " + shown, e);
        }
      }
    }
  }

  /** Each character stands for a byte. Changes that keep the length get furthest in binary data. */
  private String spoilt(String input) {
    int at = random.nextInt(input.length());
    int end = Math.min(input.length(), at + 1 + random.nextInt(1 << random.nextInt(7)));
    var text = new StringBuilder(input);
    switch (random.nextInt(10)) {
      case 0, 1 -> text.setCharAt(at, (char) (input.charAt(at) ^ (1 << random.nextInt(Byte.SIZE))));
      case 2 -> text.setCharAt(at, MARKS.charAt(random.nextInt(MARKS.length())));
      case 3 -> text.delete(at, random.nextBoolean() ? end : input.length());
      case 4 -> text.insert(random.nextInt(input.length()), input, at, end);
      case 5 -> text.replace(at, at + Double.BYTES, extremeDouble());
      default -> {
        var value = VALUE.matcher(input);
        if (value.find(at)) {
          text.replace(value.start(), value.end(), WORDS.get(random.nextInt(WORDS.size())));
        }
      }
    }
    return text.toString();
  }

  private String extremeDouble() {
    var bytes = new byte[Double.BYTES];
    ByteBuffer.wrap(bytes)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putDouble(NUMBERS[random.nextInt(NUMBERS.length)]);
    return new String(bytes, ISO_8859_1);
  }
}
