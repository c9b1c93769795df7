package org.swarmloc.gateway.outputs;

import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits for the network, and words its failures. */
public final class NetworkWaits {
  private NetworkWaits() {}

  /** Cancels the work if it outlasts {@link OutputChannel#PATIENCE}. */
  static <T> T await(Future<T> work) throws IOException, InterruptedException {
    try {
      return work.get(OutputChannel.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw failure(e);
    } catch (TimeoutException e) {
      throw new IOException("no answer in " + OutputChannel.PATIENCE.toSeconds() + " s", e);
    } finally {
      work.cancel(true);
    }
  }

  /** With the innermost cause as its message. */
  public static IOException failure(Exception problem) {
    String message = "the connection failed";
    for (Throwable cause = problem; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnknownHostException || cause instanceof UnresolvedAddressException) {
        return new IOException("the host's name is not known", problem);
      } else if (cause.getMessage() != null) {
        message = cause.getMessage();
      } else if (cause instanceof ConnectException) {
        message = "cannot connect";
      }
    }
    return new IOException(message, problem);
  }
}
