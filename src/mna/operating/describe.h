/* From the readings at the sites of a solved network to what is said about its devices. */
#ifndef MNA_OPERATING_DESCRIBE_H
#define MNA_OPERATING_DESCRIBE_H

#include "mna/operating/operating.h"
#include "mna/operating/square_law.h"

/* What is not negative while the site is in its right state. */
ExprList site_margins(Context *ctx, const Site *site, SiteReading reading);

/* Fills in the devices, their conditions, and the notes and warnings about them. */
void describe_devices(Context *ctx, const Network *network, const SiteReading *readings,
                      OperatingPoint *point);

#endif
