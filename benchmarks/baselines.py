"""The plain programs that tccert is measured against. They share no code with it."""


def round_robin(type_of, menus, types, actions):
    """Best responses for `share`, in turn, on integer counts. Returns the number of moves."""
    at = [menu[0] for menu in menus]
    total = [0] * actions
    counts = [[0] * actions for _ in range(types)]
    for kind, action in zip(type_of, at, strict=True):
        total[action] += 1
        counts[kind][action] += 1
    moves, moved = 0, True
    while moved:
        moved = False
        for player, menu in enumerate(menus):
            same, here = counts[type_of[player]], at[player]
            best, top, bottom = here, same[here], total[here]
            for action in menu:
                if action != here and (same[action] + 1) * bottom > top * (total[action] + 1):
                    best, top, bottom = action, same[action] + 1, total[action] + 1
            if best != here:
                same[here] -= 1
                total[here] -= 1
                same[best] += 1
                total[best] += 1
                at[player] = best
                moves, moved = moves + 1, True
    return moves
