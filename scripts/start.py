"""Install what is missing, and open Greedyscope. Arguments go to `greedyscope serve`."""

import sys

from environment import hand_over, prepare

if __name__ == "__main__":
    hand_over(prepare(), "-m", "greedyscope", "serve", "--open", *sys.argv[1:])
