/** Internal: joins the register, telemetry, rules, orders, guidance and reports to a server. */
@NullMarked
package org.swarmloc.gateway.operations;

import org.jspecify.annotations.NullMarked;
