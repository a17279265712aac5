#include "card.h"

// Lists the card's root folder and measures the driver. Tries again for as long as there is a problem.
void show_card(const char *lesson, const char *title, const Driver *driver);
