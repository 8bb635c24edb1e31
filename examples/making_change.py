"""All the ways to make change, and the one with the fewest coins."""

import slopes_constraints as sc

VALUES = {"penny": 1, "nickel": 5, "dime": 10, "quarter": 25, "half": 50}


def change(cents: int, **stock: int) -> sc.Model:
    model = sc.Model()
    model.add(
        sum(value * model.natural(coin, upper=stock.get(coin)) for coin, value in VALUES.items()) == cents
    )
    return model


print(len(change(100).solve().particular), "ways to change a dollar")

# Taking the largest coin first would start with a quarter, and need six coins.
best = change(30, nickel=0).minimize(dict.fromkeys(VALUES, 1))
print(f"30 cents without nickels takes {best.value} coins: {best.point}")

# An optimum needs no list of the ways.
best = change(10**12 + 30, nickel=0).minimize(dict.fromkeys(VALUES, 1))
print(f"ten billion dollars more take {best.value:,} coins")
