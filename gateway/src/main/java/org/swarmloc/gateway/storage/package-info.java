/**
 * Internal: what a server keeps, in SQLite or PostgreSQL. Start at {@link
 * org.swarmloc.gateway.storage.Store}.
 *
 * <p>Everything is thread-safe but the iterators. A method that queues a write never waits. Every
 * other method, and every iterator, waits for the database and may throw {@link
 * org.swarmloc.gateway.storage.StorageException}.
 */
@NullMarked
package org.swarmloc.gateway.storage;

import org.jspecify.annotations.NullMarked;
