package org.swarmloc.gateway.storage;

import org.swarmloc.protocol.Event;

/**
 * An event at its place in one member's log. Sequences count that log's changes, from 1.
 *
 * @param first the sequence at which the member first knew of the event
 * @param sequence that of its latest change: being raised, repeated or acknowledged
 */
public record LoggedEvent(long first, long sequence, Event event) {}
