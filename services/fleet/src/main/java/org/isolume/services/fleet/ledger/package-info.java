/** The append-only, hash-chained history, and its check. */
@NullMarked
package org.isolume.services.fleet.ledger;

import org.jspecify.annotations.NullMarked;
