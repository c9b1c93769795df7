/**
 * Internal: {@link org.swarmloc.gateway.alerts.Alerts} decides what is worth an event, and {@link
 * org.swarmloc.gateway.alerts.EventLog} keeps the events. Both are thread-safe, and take the time
 * from their callers, in Unix seconds.
 */
@NullMarked
package org.swarmloc.gateway.alerts;

import org.jspecify.annotations.NullMarked;
