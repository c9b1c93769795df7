/** Internal: what happened in a span: dwell, travel, heat and the incident report. */
@NullMarked
package org.swarmloc.gateway.reports;

import org.jspecify.annotations.NullMarked;
