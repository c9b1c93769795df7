package org.swarmloc.benchmarks;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.LongAdder;

/** Stands in front of one member on loopback, and counts what the others send to it. */
final class WireTap implements AutoCloseable {
  /** A connection of Pekko's begins with a mark and a stream's id; frames follow, length first. */
  private static final int GREETING_BYTES = 5;

  final LongAdder bytes = new LongAdder();
  final LongAdder frames = new LongAdder();

  /** Where the member is to listen. */
  final int target;

  private final ServerSocket listener = listen();

  WireTap() throws IOException {
    try (ServerSocket probe = listen()) {
      target = probe.getLocalPort();
    }
    spawn(this::accept);
  }

  int port() {
    return listener.getLocalPort();
  }

  private static ServerSocket listen() throws IOException {
    return new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
  }

  private void accept() throws IOException {
    while (true) {
      Socket caller = listener.accept();
      spawn(() -> pass(caller));
    }
  }

  private void pass(Socket caller) throws IOException {
    try (caller;
        var member = new Socket(listener.getInetAddress(), target)) {
      member.setTcpNoDelay(true);
      var in = new DataInputStream(new BufferedInputStream(caller.getInputStream()));
      var out = new DataOutputStream(new BufferedOutputStream(member.getOutputStream()));
      out.write(in.readNBytes(GREETING_BYTES));
      while (true) {
        int header = in.readInt();
        byte[] frame = in.readNBytes(Integer.reverseBytes(header));
        out.writeInt(header);
        out.write(frame);
        if (in.available() == 0) {
          out.flush();
        }
        bytes.add(Integer.BYTES + (long) frame.length);
        frames.increment();
      }
    }
  }

  private interface Task {
    void run() throws IOException;
  }

  private static void spawn(Task task) {
    var thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (IOException e) {
                // A connection has ended, or the tap was closed.
              }
            },
            "wire-tap");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
