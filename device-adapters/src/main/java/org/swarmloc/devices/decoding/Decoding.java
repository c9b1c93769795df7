package org.swarmloc.devices.decoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.devices.BadFrameException;
import org.swarmloc.devices.Decoder;
import org.swarmloc.devices.Frame;
import org.swarmloc.devices.Framer;
import org.swarmloc.devices.Readings;
import org.swarmloc.protocol.text.BadRowException;
import org.swarmloc.protocol.text.Ids;

/** One stream of bytes on its way through a framer and a decoder. Not thread-safe. */
public final class Decoding {
  /** As {@code mosquitto_sub -v} prints a message. */
  private static final Pattern TOPIC_FIRST = Pattern.compile("([^\\s{\"]{1,512})\\s+\\[?(?=\\{)");

  private final Format format;
  private final Decoder decoder;
  private final Framer framer;
  private final boolean speaksMqtt;
  private final Optional<String> sender;
  private final Supplier<OptionalDouble> clock;
  private final Consumer<Harvest> out;
  private final Framer.Output frames = new Frames();
  private String topic = "";

  /**
   * Begins a stream.
   *
   * @param sender names the node where neither the frames nor the user do
   * @param clock gives Unix seconds, if the time is known
   * @param out takes what each frame held
   */
  public Decoding(
      Format format,
      Optional<String> sender,
      Supplier<OptionalDouble> clock,
      Consumer<Harvest> out) {
    this.format = format;
    this.decoder = format.newDecoder();
    this.framer = decoder.framer();
    this.speaksMqtt = !decoder.topics().isEmpty();
    this.sender = sender;
    this.clock = clock;
    this.out = out;
  }

  /** Takes the next bytes, wherever they begin and end. */
  public void feed(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      framer.accept(bytes[i], frames);
    }
  }

  /** Takes bytes whose end is also that of a frame. The topic may be empty. */
  public void message(String topic, byte[] payload) {
    this.topic = topic;
    feed(payload, payload.length);
    framer.end(frames);
  }

  /** Ends the stream. */
  public void finish() {
    framer.end(frames);
    run(decoder::finish);
  }

  boolean isText() {
    return framer.isText();
  }

  private void run(Consumer<Readings> step) {
    var found = new Harvest();
    try {
      step.accept(found);
    } catch (BadFrameException e) {
      found = skipped(e.reason(), String.valueOf(e.getMessage()));
    } catch (BadRowException e) {
      found = skipped(e.reason().phrase(), e.detail());
    } catch (RuntimeException e) {
      // Anyone may write a decoder, and its fault must not end the stream.
      found = skipped("fault in the decoder", e.toString());
    }
    out.accept(found);
  }

  private static Harvest skipped(String reason, String detail) {
    var nothing = new Harvest();
    nothing.skip(reason, detail);
    return nothing;
  }

  private final class Frames implements Framer.Output {
    @Override
    public void frame(byte[] bytes) {
      String text = Ids.trim(new String(bytes, UTF_8));
      Matcher first = TOPIC_FIRST.matcher(text);
      Frame frame =
          speaksMqtt && topic.isEmpty() && first.lookingAt()
              ? new Received(text.substring(first.end()), first.group(1))
              : new Received(bytes, text, topic);
      run(found -> decoder.decode(frame, found));
    }

    @Override
    public void skip(String reason, String detail) {
      out.accept(skipped(reason, detail));
    }
  }

  private final class Received implements Frame {
    private final byte[] bytes;
    private final String text;
    private final String ownTopic;

    Received(String text, String ownTopic) {
      this(text.getBytes(UTF_8), text, ownTopic);
    }

    Received(byte[] bytes, String text, String ownTopic) {
      this.bytes = bytes;
      this.text = text;
      this.ownTopic = ownTopic;
    }

    @Override
    public byte[] bytes() {
      return bytes;
    }

    @Override
    public String text() {
      return text;
    }

    @Override
    public String node() {
      return option("node")
          .or(() -> sender)
          .orElseThrow(
              () ->
                  new BadFrameException(
                      "no node", "the frame does not say whose it is; name the device's node"));
    }

    @Override
    public String topic() {
      return ownTopic;
    }

    @Override
    public OptionalDouble received() {
      return clock.get();
    }

    @Override
    public Optional<String> option(String name) {
      return format.option(name);
    }
  }
}
