"""Reads SBNMARC XML as the UNIMARC that SBN exports, adding three fields for what that lacks."""
