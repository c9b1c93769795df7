package org.swarmloc.gateway.ingest;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * What became of a batch.
 *
 * @param late those of the accepted rows that are too old for a current position
 * @param rejected in the order of the batch
 * @param overloaded whether its rows, other than any {@code sos}, must be sent again
 * @param sosStored completes once every {@code sos} in it is on disk, and on that of another member
 *     if one is up; it fails if one is not
 */
public record Receipt(
    int accepted,
    int late,
    List<Batch.Rejection> rejected,
    boolean overloaded,
    CompletableFuture<?> sosStored) {}
