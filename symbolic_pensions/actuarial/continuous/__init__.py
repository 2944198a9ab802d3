"""The continuous model of Bowers, Hickman and Nesbitt (1979): one entry age, one retirement age."""
