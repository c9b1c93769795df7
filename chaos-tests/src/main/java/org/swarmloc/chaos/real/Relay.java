package org.swarmloc.chaos.real;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.ByteString;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Passes TCP connections on to one member. A cut stalls a connection and does not close it, as a
 * pulled cable does; what was sent meanwhile arrives when the cut ends.
 *
 * <p>All callers share one host, so each is told by its first frame: Pekko's handshake, which names
 * the sender's address before the receiver's.
 */
final class Relay implements AutoCloseable {
  /** In an address as protobuf: the host, then field 4, the port, as a varint. */
  private static final Pattern ADDRESS =
      Pattern.compile(Pattern.quote(Loopback.HOST) + "\\x20([\\x80-\\xff]{0,2}[\\x00-\\x7f])");

  private static final int BUFFER_BYTES = 1 << 16;

  /** How soon a stalled connection notices that its cut has ended. */
  private static final int POLL_MILLIS = 20;

  /** Reads that wait out their delay in one direction. Beyond them, TCP pushes back. */
  private static final int MAX_CHUNKS = 256;

  /** No bytes mark the end of the stream. */
  private record Chunk(ByteString bytes, long dueNanos) {}

  private final ServerSocket listener;
  private final int target;
  private final IntUnaryOperator memberAtPort;
  private final IntPredicate isCutFrom;
  private final DoubleSupplier longestDelay;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads = Executors.newCachedThreadPool(Relay::daemon);

  Relay(
      int port,
      int target,
      IntUnaryOperator memberAtPort,
      IntPredicate isCutFrom,
      DoubleSupplier longestDelay)
      throws IOException {
    this.target = target;
    this.memberAtPort = memberAtPort;
    this.isCutFrom = isCutFrom;
    this.longestDelay = longestDelay;
    listener = new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    spawn(this::accept);
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() {
    threads.shutdownNow();
    shut(listener);
    sockets.forEach(Relay::shut);
  }

  private void accept() throws IOException {
    while (true) {
      Socket caller = listener.accept();
      sockets.add(caller);
      spawn(() -> serve(caller));
    }
  }

  private void serve(Socket caller) throws IOException, InterruptedException {
    var member = new Socket();
    sockets.add(member);
    try (caller;
        member) {
      InputStream in = caller.getInputStream();
      byte[] buffer = new byte[BUFFER_BYTES];
      int length = 0;
      int sender = 0;
      while (sender == 0) {
        int read = in.read(buffer, length, buffer.length - length);
        if (read <= 0) {
          return;
        }
        length += read;
        sender = sender(new String(buffer, 0, length, ISO_8859_1));
      }
      int from = sender;
      stall(from);
      member.setTcpNoDelay(true);
      member.connect(new InetSocketAddress(listener.getInetAddress(), target));
      member.getOutputStream().write(buffer, 0, length);
      BlockingQueue<Chunk> chunks = new LinkedBlockingQueue<>(MAX_CHUNKS);
      spawn(() -> read(in, chunks));
      spawn(() -> watch(member, caller, from));
      for (Chunk chunk = chunks.take(); !chunk.bytes().isEmpty(); chunk = chunks.take()) {
        TimeUnit.NANOSECONDS.sleep(chunk.dueNanos() - System.nanoTime());
        stall(from);
        chunk.bytes().writeTo(member.getOutputStream());
      }
    } finally {
      sockets.remove(caller);
      sockets.remove(member);
    }
  }

  private void read(InputStream in, BlockingQueue<Chunk> chunks)
      throws IOException, InterruptedException {
    byte[] buffer = new byte[BUFFER_BYTES];
    try {
      for (int length = in.read(buffer); length > 0; length = in.read(buffer)) {
        double delay = longestDelay.getAsDouble() * ThreadLocalRandom.current().nextDouble();
        chunks.put(
            new Chunk(
                ByteString.copyFrom(buffer, 0, length), System.nanoTime() + (long) (delay * 1e9)));
      }
    } finally {
      if (!threads.isShutdown()) {
        chunks.put(new Chunk(ByteString.EMPTY, 0));
      }
    }
  }

  /** Members answer on connections of their own, so all that comes back on this one is its end. */
  private void watch(Socket member, Socket caller, int from)
      throws IOException, InterruptedException {
    try (caller) {
      member.getInputStream().transferTo(caller.getOutputStream());
      stall(from);
    }
  }

  private int sender(String bytes) {
    Matcher address = ADDRESS.matcher(bytes);
    if (!address.find()) {
      return 0;
    }
    String varint = address.group(1);
    int port = 0;
    for (int i = 0; i < varint.length(); i++) {
      port |= (varint.charAt(i) & 0x7f) << (7 * i);
    }
    return memberAtPort.applyAsInt(port);
  }

  private void stall(int from) throws InterruptedException {
    while (isCutFrom.test(from)) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  private interface Task {
    void run() throws IOException, InterruptedException;
  }

  private void spawn(Task task) {
    try {
      threads.execute(
          () -> {
            try {
              task.run();
            } catch (IOException | InterruptedException e) {
              // One end has gone, which is what a chaos run is for, or the relay was closed.
            }
          });
    } catch (RejectedExecutionException e) {
      // The relay was closed, and its sockets with it.
    }
  }

  private static Thread daemon(Runnable task) {
    var thread = new Thread(task, "chaos-relay");
    thread.setDaemon(true);
    return thread;
  }

  private static void shut(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      // Nothing more is read or written through it.
    }
  }
}
